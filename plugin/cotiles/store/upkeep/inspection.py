"""Guesses the mapping of a graph from a sample of each type of relationship."""

import re
from collections import Counter
from dataclasses import dataclass
from typing import Any, NamedTuple

from neo4j.time import Date, DateTime

from cotiles.errors import InputError
from cotiles.settings.mapping import MappingSettings
from cotiles.settings.model import ModelSettings
from cotiles.store.names import MODEL, PREFIXED_TOKENS, REMOVAL_TYPE
from cotiles.store.reading.state import read_state
from cotiles.store.schema import Schema
from cotiles.store.store import Store, override
from cotiles.store.times import EARLIEST, decode
from cotiles.store.upkeep.foreign import refuse_foreign_names
from cotiles.store.upkeep.install import shared_id

_PREFIX = "cotiles_"
_SAMPLE = 1000
_EPOCH_SECONDS = (1e8, 4.2e9)  # 1973 to 2103. A smaller number is more likely an amount.
_TIME_NAME = re.compile(r"time|date|when|^ts$|^at$|_at$|(?-i:At$)|created|sent", re.IGNORECASE)
_ID_NAME = re.compile(r"^(uu)?id$|_id$|(?-i:I[dD]$)|key|code|number|email|handle", re.IGNORECASE)
_LABELS_NAME = re.compile(r"label|tag|topic|categor|keyword|subject|genre|theme", re.IGNORECASE)


@dataclass(frozen=True)
class Proposal:
    mapping: MappingSettings
    model: ModelSettings
    prefix: str
    notes: list[str]
    """What was found, for a person."""


class _Node(NamedTuple):
    labels: list[str]
    properties: dict[str, Any]


class _Type(NamedTuple):
    name: str
    total: int
    properties: list[dict[str, Any]]
    ends: dict[str, _Node]
    time: str | None


def propose(store: Store, given: MappingSettings, *, prefix_is_given: bool = False) -> Proposal:
    """Propose settings for a graph. Nothing is written.

    The parts of the mapping that the user gave stand, and the rest is guessed. A graph that holds
    other data gets a prefix, unless the user chose one, even an empty one, that clashes with
    nothing. A graph that already has the model gets the settings that it remembers.
    """
    prefix = store.schema.prefix
    if remembered := _remembered(store):
        return remembered
    types = sorted(_sample_types(store, given), key=lambda one: -one.total)
    chosen = _choose(types, given)
    notes = [_describe(one, one in chosen) for one in types]
    if not chosen:
        notes.append("No relationships with a time were found, so the defaults are kept.")
    mapping = override(_guess(store, chosen, given), given) if chosen else given
    if shared_id(store.under(Schema(mapping, prefix))) is not None:
        mapping = mapping.model_copy(update={"qualify_ids": True})
        notes.append("Nodes of different labels share ids, so actors are called Label:id.")
    mapped = store.under(Schema(mapping, prefix))
    if _has_our_names(mapped):
        reason = "The graph uses names that cotiles writes"
    elif not prefix_is_given and _holds_other_data(mapped, types):
        reason = "The graph holds other data, whose names could come to clash with ours"
    else:
        return Proposal(mapping, ModelSettings(), prefix, notes)
    prefix += _PREFIX
    notes.append(f"{reason}, so ours start with {prefix}.")
    remembered = _remembered(store.under(Schema(mapping, prefix)))
    return remembered or Proposal(mapping, ModelSettings(), prefix, notes)


def _remembered(store: Store) -> Proposal | None:
    state = read_state(store)
    if state is None:
        return None
    note = "This graph already has a model. These are the settings that it remembers."
    return Proposal(state.mapping, state.settings or ModelSettings(), store.schema.prefix, [note])


def _has_our_names(store: Store) -> bool:
    try:
        refuse_foreign_names(store, MODEL)
    except InputError:
        return True
    return False


def _holds_other_data(store: Store, types: list[_Type]) -> bool:
    """Whether there is more than the ids of actors, and the times and labels of interactions."""
    mapping = store.schema.mapping
    if any(one.name not in mapping.relationship_types for one in types):
        return True
    keys = {key for one in types for row in one.properties for key in row}
    unread_keys = keys - {mapping.time_property, mapping.labels_property}
    if any(not key.startswith("cotiles") for key in unread_keys):
        return True
    return store.value("store/inspect/other_data", ids=list(mapping.id_property))


def _sample_types(store: Store, given: MappingSettings) -> list[_Type]:
    prefixes = [model["prefix"] for model in store.read("store/model/read_all")]
    ours = {REMOVAL_TYPE, *(prefix + token for prefix in prefixes for token in PREFIXED_TOKENS)}
    found = []
    for name in sorted(set(store.read("store/schema/names_in_use")[0]["types"]) - ours):
        typed = store.under(Schema(given.model_copy(update={"relationship_types": (name,)})))
        rows = typed.read("store/inspect/sample", limit=_SAMPLE)
        if not rows:
            continue
        properties = [row["properties"] for row in rows]
        nodes = (node for row in rows for node in row["ends"])
        ends = {key: _Node(labels, dict(pairs)) for key, labels, pairs in nodes}
        time = _time_property(properties, given)
        found.append(_Type(name, typed.value("store/interactions/total"), properties, ends, time))
    return found


def _choose(types: list[_Type], given: MappingSettings) -> list[_Type]:
    """The largest type with a time, and those like it between nodes of the same labels."""
    if "relationship_types" in given.model_fields_set:
        return [one for one in types if one.name in given.relationship_types]
    timed = [one for one in types if one.time and _actor_labels([one])]
    if default := [one for one in timed if one.name in given.relationship_types]:
        return default
    labels = set(_actor_labels(timed[:1]))
    return [one for one in timed if one.time == timed[0].time and {*_actor_labels([one])} <= labels]


def _guess(store: Store, types: list[_Type], given: MappingSettings) -> MappingSettings:
    is_given = given.model_fields_set.__contains__
    properties = [row for one in types for row in one.properties]
    labels = list(given.actor_labels) if is_given("actor_labels") else _actor_labels(types)
    time = types[0].time or given.time_property
    kinds = {_time_type(row[time]) for row in properties if time in row} - {None}
    keys = given.id_property if is_given("id_property") else _id_properties(store, types, labels)
    return MappingSettings.model_validate(
        {
            "actor_labels": labels or given.actor_labels,
            "id_property": keys[:1] if len(set(keys)) == 1 else keys or given.id_property,
            "relationship_types": [one.name for one in types],
            "time_property": time,
            "time_type": kinds.pop() if len(kinds) == 1 else "auto",
            **_labels(properties, time, several_types=len(types) > 1),
        }
    )


def _actor_labels(types: list[_Type]) -> list[str]:
    """Few labels that cover the ends between them."""
    nodes = [node for one in types for node in one.ends.values() if node.labels]
    chosen = []
    while nodes:
        uses = Counter(label for node in nodes for label in node.labels)
        chosen.append(max(sorted(uses), key=uses.__getitem__))
        nodes = [node for node in nodes if chosen[-1] not in node.labels]
    return sorted(chosen)


def _id_properties(store: Store, types: list[_Type], labels: list[str]) -> tuple[str, ...]:
    ends = {key: node for one in types for key, node in one.ends.items()}
    unique = {(row["label"], row["key"]) for row in store.read("store/inspect/unique_keys")}
    return tuple(
        _id_property(label, [n.properties for n in ends.values() if label in n.labels], unique)
        for label in labels
    )


def _id_property(label: str, nodes: list[dict[str, Any]], unique: set[tuple[str, str]]) -> str:
    values = _by_key(nodes)
    keys = [key for key, found in values.items() if len(set(found)) == len(found) > len(nodes) / 2]
    if not keys:
        raise InputError(
            f"No text or integer property tells the {label} nodes apart. Give each an id, "
            "or name the property with --id-property."
        )
    return max(
        keys,
        key=lambda key: (
            (label, key) in unique,
            len(values[key]),
            key.lower() == "id",
            bool(_ID_NAME.search(key)),
            "name" in key.lower(),
        ),
    )


def _time_property(rows: list[dict[str, Any]], given: MappingSettings) -> str | None:
    values = _by_key(rows)
    if "time_property" in given.model_fields_set:
        return given.time_property if given.time_property in values else None
    kinds = {key: list(filter(None, map(_time_type, found))) for key, found in values.items()}
    return max(
        (key for key in kinds if len(kinds[key]) > len(rows) / 2),
        key=lambda key: (
            key == given.time_property,
            bool(_TIME_NAME.search(key)),
            kinds[key][0] not in ("seconds", "milliseconds"),
            kinds[key][0] != "date",
        ),
        default=None,
    )


def _time_type(value: Any) -> str | None:
    earliest, latest = _EPOCH_SECONDS
    match value:
        case DateTime():
            return "datetime" if value.tzinfo else "localdatetime"
        case Date():
            return "date"
        case int() | float() if earliest <= value <= latest:
            return "seconds"
        case int() | float() if earliest <= value / 1000 <= latest:
            return "milliseconds"
        case str() if decode("text", [value])[0] > EARLIEST:
            return "text"
    return None


def _labels(rows: list[dict[str, Any]], time: str, *, several_types: bool) -> dict[str, str]:
    values = {key: found for key, found in _by_key(rows).items() if key != time}
    lists = [key for key, found in values.items() if all(map(_is_list_of_text, found))]
    named = [key for key in values if _LABELS_NAME.search(key)]
    key = next(iter([key for key in lists if key in named] or lists or named), None)
    if key is None:
        return {"labels_from": "type"} if several_types else {}
    text = "".join(value for value in values[key] if isinstance(value, str) and value[:1] != "[")
    delimiter = max(",;|", key=text.count)
    return {"labels_property": key} | ({"labels_delimiter": delimiter} if delimiter in text else {})


def _is_list_of_text(value: Any) -> bool:
    return isinstance(value, list) and all(isinstance(item, str) for item in value)


def _by_key(rows: list[dict[str, Any]]) -> dict[str, list]:
    keys = sorted({key for row in rows for key in row})
    return {key: [row[key] for row in rows if key in row] for key in keys}


def _describe(one: _Type, is_chosen: bool) -> str:
    between = " and ".join(_actor_labels([one])) or "unlabelled"
    time = f"a time in {one.time}" if one.time else "no time"
    verdict = "Using" if is_chosen else "Not using"
    return f"{verdict} {one.name}: {one.total:,} between {between} nodes, with {time}."
