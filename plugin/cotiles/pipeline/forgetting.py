"""Deletes actors from the graph, and erases them from all that any model derived from it."""

import logging
from collections import Counter
from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import dataclass, field
from numbers import Integral

from cotiles.errors import InputError
from cotiles.pipeline.erasure import begin_erasure, erase_vanished
from cotiles.pipeline.erasure.mentions import readings
from cotiles.pipeline.processor import Processor
from cotiles.settings.mapping import MappingSettings
from cotiles.settings.model import ModelSettings
from cotiles.settings.processing import ProcessingSettings
from cotiles.store.locking.lease import Lease, model_lease
from cotiles.store.names import PREFIXED_TOKENS, REMOVAL_TYPE
from cotiles.store.reading.pruning import changes_before_deleting
from cotiles.store.reading.state import read_state
from cotiles.store.schema import Schema
from cotiles.store.store import Store
from cotiles.store.upkeep.migrations import migrate
from cotiles.stream.interactions import ActorId
from cotiles.stream.labels import normalise_label

_RELATIONSHIPS_AT_ONCE = 2000

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Footprint:
    """What the graph holds of one actor, apart from the results that cotiles derived.

    Attributes:
        id: The actor's id.
        nodes: How many nodes have that id. It is 0 if the actor is unknown or already deleted.
        interactions: How many interactions it took part in.
        relationships: The application's other relationships on its nodes, counted by type.
    """

    id: ActorId
    nodes: int = 0
    interactions: int = 0
    relationships: dict[str, int] = field(default_factory=dict)


def ids_spelled(store: Store, texts: Sequence[str]) -> list[ActorId]:
    """The ids that a user means on the command line, where `7` may be text or a number.

    Raises:
        InputError: One actor has the text as its id, and another the number.
    """
    store, ids = _naming_store(store), []
    for text in texts:
        found = [actor for actor in readings(text) if _nodes_of(store, actor)]
        if len(found) > 1:
            raise InputError(
                f"One actor's id is the text {text!r} and another's is the number {text}, so "
                f"nothing was deleted. Say which in Python: graph.forget({text!r}) or "
                f"graph.forget({text})."
            )
        ids.append(found[0] if found else text)
    return ids


def footprints(store: Store, actors: Sequence[object]) -> list[Footprint]:
    """What `forget` would delete, for each distinct id. Nothing is written.

    Raises:
        InputError: One of them cannot be an id in this graph.
    """
    if not actors:
        raise InputError("There is nobody to forget. Give one or more ids.")
    store = _naming_store(store)
    ids = dict.fromkeys(_checked(store.schema.mapping, actor) for actor in actors)
    models = _models(store)
    interaction_types = {REMOVAL_TYPE}.union(
        *(model.schema.interaction_types for model in (store, *models))
    )
    # Before format 2, our relationships had no mark and were known by their types alone.
    unmarked = [model for model in models if (model.model_node() or {}).get("format") == 1]
    own_types = {model.schema.own(name) for model in unmarked for name in PREFIXED_TOKENS}
    found = []
    for actor in ids:
        rows = store.read("store/forget/relationships", id=actor, types=list(interaction_types))
        counts = Counter(
            {row["type"]: row["count"] for row in rows if row["type"] not in own_types}
        )
        interactions = sum(counts.pop(name, 0) for name in interaction_types)
        found.append(Footprint(actor, len(_nodes_of(store, actor)), interactions, dict(counts)))
    return found


def forget(store: Store, actors: Sequence[ActorId]) -> None:
    """Delete the actors with all their relationships, and erase them from every model.

    A running service lends its lease meanwhile. It is safe to interrupt and to repeat.
    """
    store = _naming_store(store)
    models = _models(store)
    for model in models:
        migrate(model)
    with ExitStack() as stack:
        # All are held at once, so that no service renumbers its communities at the deletion.
        leases = [stack.enter_context(Lease(one, model_lease(one), "command")) for one in models]
        nodes = [node for actor in actors for node in _nodes_of(store, actor)]
        aliases = [model.value("store/forget/ids_of_nodes", nodes=nodes) for model in models]
        if nodes:
            for lease in leases:
                lease.write("store/model/set", values=changes_before_deleting(lease.store))
                begin_erasure(lease)
            _delete(store, actors)
        for lease, known in zip(leases, aliases, strict=True):
            erase_vanished(lease, [*actors, *known])
    for model in models:
        _score(model)
    _warn_of_labels(models, actors)


def _models(store: Store) -> list[Store]:
    """A store for each model, always in the same order, so that two commands cannot deadlock."""
    rows = sorted(store.read("store/model/read_all"), key=lambda row: row["prefix"])
    return [
        store.under(Schema(MappingSettings.model_validate_json(row["mapping"]), row["prefix"]))
        for row in rows
    ]


def _naming_store(store: Store) -> Store:
    """The store whose mapping says what an id is. Where the models agree, no prefix is needed."""
    models = _models(store)
    if not models or store.model_node() is not None:
        return store
    mappings = [model.schema.mapping for model in models]
    if len({(str(one.id_properties), one.qualify_ids) for one in mappings}) > 1:
        prefixes = " or ".join(repr(model.schema.prefix) for model in models)
        raise InputError(
            "The models of this graph identify actors in different ways. "
            f"Say whose ids you mean with --prefix {prefixes}."
        )
    return models[0]


def _checked(mapping: MappingSettings, actor: object) -> ActorId:
    if isinstance(actor, Integral) and not isinstance(actor, bool) and abs(int(actor)) < 2**63:
        actor = int(actor)
    elif not isinstance(actor, str) or not actor:
        raise InputError(f"{actor!r} is not an id. Give each id by itself, as text or an integer.")
    qualifiers = tuple(f"{label}:" for label in mapping.actor_labels)
    if mapping.qualify_ids and not str(actor).startswith(qualifiers):
        examples = " or ".join(f"{qualifier}{actor}" for qualifier in qualifiers)
        raise InputError(f"In this graph an id starts with the actor's label. Give {examples}.")
    return actor


def _nodes_of(store: Store, actor: ActorId) -> list[str]:
    return store.value("store/forget/nodes", id=actor)


def _delete(store: Store, actors: Sequence[ActorId]) -> None:
    """Relationships go first, so that no transaction is as large as an actor's degree."""
    limit = _RELATIONSHIPS_AT_ONCE
    for actor in actors:
        done = limit
        while done == limit:
            [row] = store.write("store/forget/delete_relationships", id=actor, limit=limit)
            done = row["done"]
        store.write("store/forget/delete_actor", id=actor)


def _score(model: Store) -> None:
    """Bring the actors' properties up to date, as `cotiles run` does."""
    state = read_state(model)
    if state is None or state.settings is None or state.progress.scored:
        return
    with Processor(model, ModelSettings(), ProcessingSettings()) as processor:
        processor.process()


def _warn_of_labels(models: list[Store], actors: Sequence[ActorId]) -> None:
    words = {normalise_label(str(actor)) for actor in actors if len(readings(str(actor))) == 1}
    labels = {
        label
        for model in models
        for label in model.value("store/forget/labels_in_use", labels=list(words))
    }
    for label in sorted(labels):
        log.warning(
            "Other actors' interactions have the label %r, so their results still show it. "
            "If it names the forgotten actor, remove it from those interactions.",
            label,
        )
