"""Proposes the settings for a graph: a mapping that finds its interactions, and a prefix."""

from dataclasses import dataclass, field
from typing import NamedTuple

from cotiles.errors import InputError
from cotiles.settings.mapping import MappingSettings
from cotiles.settings.model import ModelSettings
from cotiles.settings.patterns import PathPattern
from cotiles.store.discovery.candidates import find_candidates
from cotiles.store.discovery.choice import MappingChoice, choose, id_key_of
from cotiles.store.discovery.description import describe
from cotiles.store.discovery.naming import name_key_of
from cotiles.store.discovery.ranking import PathTrial
from cotiles.store.discovery.reading import read_sample, try_candidate
from cotiles.store.discovery.sample import GraphSample
from cotiles.store.names import MODEL
from cotiles.store.reading.state import read_state
from cotiles.store.schema import Schema
from cotiles.store.store import Store
from cotiles.store.upkeep.foreign import refuse_foreign_names
from cotiles.store.upkeep.install import shared_id

_PREFIX = "cotiles_"
_MOST_TRIALS = 60
_NOTHING_FOUND = (
    "No interactions were found. They need a time, on a relationship or on a node between actors: "
    "a datetime, a date, epoch seconds or ms, or a day as text. If your graph holds its time in "
    "another way, such as a step number, add [[patterns]] with an expression for it."
)


class Alternative(NamedTuple):
    """A pattern that was not chosen, what it gave, and the settings for actors that it needs."""

    pattern: PathPattern
    notes: list[str]
    actor_settings: dict[str, list[str]]


@dataclass(frozen=True)
class Proposal:
    """The settings that `init` writes.

    Attributes:
        mapping: Where the interactions are.
        model: The settings of the model.
        prefix: What our names start with.
        notes: What was found, for a person.
        alternatives: The other ways in which the graph could hold interactions, best first.
        needs_pattern: The graph has relationships, but none were found to be interactions.
    """

    mapping: MappingSettings
    model: ModelSettings
    prefix: str
    notes: list[str]
    alternatives: list[Alternative] = field(default_factory=list)
    needs_pattern: bool = False


def propose(store: Store, given: MappingSettings, *, prefix_is_given: bool = False) -> Proposal:
    """Propose settings for a graph. Nothing is written.

    The parts of the mapping that the user gave stand, and the rest is guessed. A graph that holds
    other data gets a prefix, unless the user chose one, even an empty one, that clashes with
    nothing. A graph that already has the model gets the settings that it remembers.
    """
    prefix = store.schema.prefix
    if remembered := _remembered(store):
        return remembered
    sample = read_sample(store)
    candidates = find_candidates(sample, given)
    # What the user named, or else the default type, is tried however many candidates there are.
    candidates.sort(key=lambda one: one.event not in given.relationship_types)
    choice = choose(sample, [try_candidate(store, one) for one in candidates[:_MOST_TRIALS]], given)
    mapping = choice.mapping
    is_named = bool(given.patterns) or "relationship_types" in given.model_fields_set
    needs_pattern = bool(sample.types) and not choice.chosen and not is_named
    notes = [_NOTHING_FOUND] if needs_pattern else _notes(sample, choice, is_named=is_named)
    if shared_id(store.under(Schema(mapping, prefix))) is not None:
        mapping = mapping.model_copy(update={"qualify_ids": True})
        notes.append("Nodes of different labels share ids, so actors are called Label:id.")
    if "name_property" in given.model_fields_set:
        mapping = mapping.model_copy(update={"name_property": given.name_property})
    elif key := name_key_of(sample, mapping):
        mapping = mapping.model_copy(update={"name_property": key})
        notes.append(f"Actors are shown by their property {key}.")
    mapped = store.under(Schema(mapping, prefix))
    if reason := _reason_for_prefix(mapped, sample, prefix_is_given=prefix_is_given):
        prefix += _PREFIX
        notes.append(f"{reason}, so ours start with {prefix}.")
        if remembered := _remembered(store.under(Schema(mapping, prefix))):
            return remembered
    model = ModelSettings.model_validate({"ttl": "auto", "window": "auto"})
    alternatives = [_alternative(sample, one, mapping) for one in choice.others]
    return Proposal(mapping, model, prefix, notes, alternatives, needs_pattern)


def _notes(sample: GraphSample, choice: MappingChoice, *, is_named: bool) -> list[str]:
    notes = []
    if is_named:
        notes.append("The interactions are those that a flag, a variable or the old file names.")
    elif not choice.chosen:
        notes.append("The graph has no relationships yet, so the defaults are kept.")
    for trial in choice.chosen:
        notes.append(f"Using {trial.candidate.pattern.match}")
        notes += [f"  {line}" for line in describe(sample, trial)]
    return notes


def _alternative(sample: GraphSample, trial: PathTrial, mapping: MappingSettings) -> Alternative:
    labels = list(trial.candidate.actor_labels)
    settings = {}
    if not set(labels) <= set(mapping.actor_labels):
        keys = [id_key_of(sample, label) or "id" for label in labels]
        settings = {"actor_labels": labels, "id_property": keys}
    return Alternative(trial.candidate.pattern, describe(sample, trial), settings)


def _remembered(store: Store) -> Proposal | None:
    state = read_state(store)
    if state is None:
        return None
    note = "This graph already has a model. These are the settings that it remembers."
    return Proposal(state.mapping, state.settings or ModelSettings(), store.schema.prefix, [note])


def _reason_for_prefix(store: Store, sample: GraphSample, *, prefix_is_given: bool) -> str | None:
    try:
        refuse_foreign_names(store, MODEL)
    except InputError:
        return "The graph uses names that cotiles writes"
    if not prefix_is_given and _holds_other_data(store, sample):
        return "The graph holds other data, whose names could come to clash with ours"
    return None


def _holds_other_data(store: Store, sample: GraphSample) -> bool:
    """Whether there is more than the ids of actors, and what is read from the interactions."""
    mapping = store.schema.mapping
    if any(name not in mapping.relationship_types for name in sample.types):
        return True
    keys = {key for one in sample.types.values() for row in one.properties for key in row}
    if keys - {mapping.time_property, mapping.labels_property}:
        return True
    return bool(store.value("store/inspect/other_data", ids=list(mapping.id_property)))
