"""Every place where a model can hold the id of an actor, and how it is taken out of each.

To store something new about actors, cover it here, or in a further method's `erasure.py`. A field
of the checkpoint needs only `Checkpoint.named_actors` and `Checkpoint.without`.

What is on the actor's own node goes with it, and what is on other actors, such as their
reasons, is written again by the next scoring.
"""

from collections.abc import Callable, Iterable, Iterator
from importlib import import_module
from typing import Any, NamedTuple

from cotiles.engine.checkpoint import Checkpoint
from cotiles.pipeline.erasure.mentions import Departed, Mention
from cotiles.pipeline.erasure.names import NameParts, described_without
from cotiles.pipeline.extensions import TRACE_MODULES
from cotiles.readers.text.vocabulary import Vocabulary
from cotiles.store.display_names import drop_waiting
from cotiles.store.loads.records import read_loads
from cotiles.store.locking.fence import Fence
from cotiles.store.locking.writer import writing
from cotiles.store.names import NODE_PROPERTIES
from cotiles.store.outbox import amend_outbox, read_outbox
from cotiles.store.store import Store
from cotiles.stream.interactions import ActorId


class Trace(NamedTuple):
    """One kind of record that can hold ids.

    Attributes:
        erase: Takes the departed out, and says whether there was any. It must be safe to repeat.
        mentions: Lists the ids in it. None for free text, where an id can only be searched for.
    """

    erase: Callable[[Fence, Departed], bool]
    mentions: Callable[[Store], Iterable[Mention]] | None = None


def checkpointed_actors(store: Store) -> set[ActorId]:
    """The ids in the checkpoints. `rewriting` takes them out, by making new checkpoints."""
    actors: set[ActorId] = set()
    for window in store.value("store/forget/checkpoint_windows"):
        # A window can leave the kept history while we read, and then there is no row.
        for row in store.read("store/windows/read_checkpoint", window=window, part="model"):
            actors |= Checkpoint.from_bytes(bytes(row["data"])).named_actors
    return actors


def _erase_from_errors(fence: Fence, departed: Departed) -> bool:
    errors = fence.store.value("store/forget/errors")
    rows = [{"was": error, "now": departed.redact(error)} for error in errors]
    changed = [row for row in rows if row["now"] != row["was"]]
    return _send(fence, "store/forget/redact_errors", changed)


def _erase_from_loads(fence: Fence, departed: Departed) -> bool:
    """A file or its folder may be named after an actor."""
    rows = []
    for load in read_loads(fence.store):
        sources = list(map(departed.redact, load.sources))
        if sources != load.sources:
            rows.append({"number": load.number, "sources": sources})
    return _send(fence, "store/forget/redact_loads", rows)


def _erase_from_vocabulary(fence: Fence, departed: Departed) -> bool:
    stored = fence.store.value("store/interactions/read_vocabulary")
    if stored is None:
        return False
    vocabulary = Vocabulary.from_json(stored)
    remaining = vocabulary.without(departed.labels)
    rows = [] if remaining == vocabulary else [{"was": stored, "now": remaining.to_json()}]
    return _send(fence, "store/forget/replace_vocabulary", rows)


def _erase_from_names(fence: Fence, departed: Departed) -> bool:
    """A file of names may have named an actor that never had a node."""
    return drop_waiting(fence.store, departed.spellings)


def _erase_from_outbox(fence: Fence, departed: Departed) -> bool:
    return amend_outbox(fence, lambda outbox: outbox.erase(departed.ids))


def _actors_in_outbox(store: Store) -> set[ActorId]:
    outbox = read_outbox(store)
    return outbox.named_actors if outbox else set()


def _actors_in_names(store: Store) -> Iterator[Mention]:
    for row in store.read("store/forget/communities", labels=[]):
        if actors := NameParts.of(row["name"], row["labels"]).actors:
            yield actors


def _erase_from_communities(fence: Fence, departed: Departed) -> bool:
    rows = []
    for row in fence.store.read("store/forget/communities", labels=list(departed.labels)):
        values = described_without(departed, row["id"], row["name"], row["labels"])
        if values != {"name": row["name"], "labels": row["labels"]}:
            rows.append({"id": row["id"], "values": values})
    return _send(fence, "store/forget/describe_communities", rows)


def about_one_actor(label: str, key: str) -> Trace:
    """For the nodes that answer a question about the actor in their property `key`."""

    def subjects(store: Store) -> list[ActorId]:
        statement = store.render_for("store/forget/subjects", label)
        return [row["actor"] for row in store.database.read(statement, {"key": key})]

    def erase(fence: Fence, departed: Departed) -> bool:
        gone = departed.ids.intersection(subjects(fence.store))
        return delete_results(fence, label, key, list(gone))

    return Trace(erase, subjects)


def delete_results(fence: Fence, label: str, key: str, values: list[ActorId]) -> bool:
    """Delete our nodes whose property `key` has one of the values, and say if there was any."""
    if values:
        statement = fence.store.render_for("store/forget/delete_results", label)
        fence.repeat(statement, key=key, values=values, keys=NODE_PROPERTIES[label])
    return bool(values)


def _send(fence: Fence, query: str, rows: list[dict[str, Any]]) -> bool:
    with writing(fence) as writer:
        writer.send_rows(query, rows)
    return bool(rows)


# Free text comes first: once the others are erased, a repeat could not tell what to search it for.
_MODEL_TRACES = (
    Trace(_erase_from_errors),
    Trace(_erase_from_loads),
    Trace(_erase_from_vocabulary),
    Trace(_erase_from_names),
    Trace(_erase_from_communities, _actors_in_names),
    Trace(_erase_from_outbox, _actors_in_outbox),
)


def all_traces() -> list[Trace]:
    """The model's own traces, and then those of each further method."""
    further = [trace for module in TRACE_MODULES for trace in import_module(module).TRACES]
    return [*_MODEL_TRACES, *further]
