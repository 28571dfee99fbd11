"""Turns the best of the tried candidates into a mapping, and keeps the others for the user."""

from dataclasses import dataclass
from typing import Any

from cotiles.errors import InputError
from cotiles.settings.mapping import MappingSettings
from cotiles.store.discovery.properties import amount_key, id_key, labels_key
from cotiles.store.discovery.ranking import PathTrial, Prospect, actors_in_triangles, rank
from cotiles.store.discovery.sample import GraphSample
from cotiles.store.store import override


@dataclass(frozen=True)
class MappingChoice:
    """The mapping for a graph, the trials that it is made of, and the others, best first."""

    mapping: MappingSettings
    chosen: list[PathTrial]
    others: list[PathTrial]


def choose(sample: GraphSample, trials: list[PathTrial], given: MappingSettings) -> MappingChoice:
    """Choose a mapping. The parts of it that the user gave stand.

    Raises:
        InputError: No property tells the chosen actors apart.
    """
    ranked = rank([one for one in trials if any(source != end for source, end in one.pairs)])
    chosen = _chosen(sample, ranked, given)
    others = [one for one in ranked if not any(one is used for used in chosen)]
    # A relationship between two kinds of node is offered once, as the sharing of an item.
    shared = {one.candidate.event for one in ranked if one.candidate.item_label}
    others = [
        one for one in others if not (one.candidate.is_direct and one.candidate.event in shared)
    ]
    mapping = override(_mapping(sample, chosen, given), given) if chosen else given
    return MappingChoice(mapping, chosen, others)


def id_key_of(sample: GraphSample, label: str) -> str | None:
    """The property that best tells the nodes of a label apart, if any does."""
    unique = {key for other, key in sample.unique_keys if other == label}
    return id_key(sample.properties(label), unique)


def _chosen(
    sample: GraphSample, ranked: list[PathTrial], given: MappingSettings
) -> list[PathTrial]:
    if given.patterns:
        return []
    mappable = [one for one in ranked if _can_be_mapped(one)]
    named = [one for one in mappable if one.candidate.event in given.relationship_types]
    if named or "relationship_types" in given.model_fields_set:
        return named
    with_ids = [
        one
        for one in ranked
        if all(id_key_of(sample, label) for label in one.candidate.actor_labels)
    ]
    best = next((one for one in [*with_ids, *ranked] if one.prospect > Prospect.NEVER), None)
    if best is None or best.prospect < Prospect.BEYOND_SAMPLE:
        # Payments to shops close no triangle alone, but may with the customers' own ties.
        for trial in mappable:
            group = _with_its_like(trial, mappable)
            if len(group) > 1 and actors_in_triangles(pair for one in group for pair in one.pairs):
                return group
    if best is None:
        return []
    return _with_its_like(best, mappable) if _can_be_mapped(best) else [best]


def _can_be_mapped(trial: PathTrial) -> bool:
    """Whether `relationship_types` can say it, so that nothing needs to be derived."""
    return trial.candidate.is_direct and trial.candidate.time.is_stored


def _with_its_like(trial: PathTrial, mappable: list[PathTrial]) -> list[PathTrial]:
    """The relationships that join the same actors and hold their time in the same property."""
    model = trial.candidate
    return [
        one
        for one in mappable
        if one.candidate.time.key == model.time.key
        and set(one.candidate.actor_labels) <= set(model.actor_labels)
    ]


def _mapping(
    sample: GraphSample, chosen: list[PathTrial], given: MappingSettings
) -> MappingSettings:
    is_given = given.model_fields_set.__contains__
    labels = sorted({label for one in chosen for label in one.candidate.actor_labels})
    if is_given("actor_labels"):
        labels = list(given.actor_labels)
    keys = given.id_property if is_given("id_property") else _id_keys(sample, labels)
    values: dict[str, Any] = {
        "actor_labels": labels,
        "id_property": keys[:1] if len(set(keys)) == 1 else keys,
    }
    if _can_be_mapped(chosen[0]):
        values |= _relationship_settings(sample, chosen)
    else:
        values |= {"relationship_types": [], "patterns": [chosen[0].candidate.pattern]}
    return MappingSettings.model_validate(values)


def _id_keys(sample: GraphSample, labels: list[str]) -> tuple[str, ...]:
    keys = []
    for label in labels:
        key = id_key_of(sample, label)
        if key is None:
            raise InputError(
                f"No text or integer property tells the {label} nodes apart. Give each an id, "
                "or name the property with --id-property."
            )
        keys.append(key)
    return tuple(keys)


def _relationship_settings(sample: GraphSample, chosen: list[PathTrial]) -> dict[str, Any]:
    candidates = sorted((one.candidate for one in chosen), key=lambda one: -one.events)
    rows = [row for one in candidates for row in sample.types[one.event].properties]
    time = candidates[0].time
    values: dict[str, Any] = {
        "relationship_types": [one.event for one in candidates],
        "time_property": time.key,
        "time_type": time.type if all(one.time.type == time.type for one in candidates) else "auto",
        "amount_property": amount_key(rows, may_be_text=False),
    }
    if labels := labels_key(rows, time.key):
        values["labels_property"], values["labels_delimiter"] = labels
    elif len(candidates) > 1:
        values["labels_from"] = "type"
    return values
