"""Turns a query written for the default graph into one for the user's. Names are quoted here only.

A query stays valid Cypher as it stands. These forms in it are swapped:

- `:Actor` and `:INTERACTED`, for the mapped labels and types, and the type that patterns give;
- `(a:Actor {id: value})`, and `a.id`, where `a` is bound as `(a:Actor` anywhere in the query;
- `MATCH (a:Actor {id: value})`, for a seek in the index of each label, which takes the place of
  any `USING INDEX SEEK a:Actor(id)`;
- `r.timestamp`, `r.labels` and `r.amount`, where `r` is bound as `[r:INTERACTED`. Where the
  mapping has no amounts, `r.amount` becomes `null`;
- `a.name`, for the name that a file gave the actor, or else the mapped `name_property`;
- any other `a.property`, and the labels and types of `names.py`, for their prefixed names;
- `{cotiles: true`, in a graph of format 1, for the conditions of `shapes.py`.

Map projections such as `a {.id}` are not swapped: write `{id: a.id}`.
"""

import re
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Self

from cotiles.settings.mapping import MappingSettings
from cotiles.store.names import DERIVED_TYPE, PREFIXED_TOKENS, REMOVAL_TYPE
from cotiles.store.shapes import by_shape
from cotiles.stream.interactions import OPTIONAL_COLUMNS

_VERBATIM = r"""//[^\n]*|/\*.*?\*/|'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*"|`[^`]*`"""
_SWAPPED = re.compile(
    rf"""{_VERBATIM}
    |(?P<clause>(?<!OPTIONAL[ ])MATCH[ ](?:\w+[ ]=[ ])?)?
     \((?P<found>\w*):Actor\s*\{{id:\s*(?P<value>[^{{}}]+?)\s*\}}\)
    |(?P<hint>USING[ ]INDEX[ ]SEEK[ ]\w+:Actor\(id\)\s*)
    |(?<=:INTERACTED\()(?P<indexed>timestamp)
    |(?<![\w.$])(?P<variable>\w+)\.(?P<property>[A-Za-z]\w*)
    |(?P<mark>[:|])(?P<token>[A-Z]\w*)""",
    re.VERBOSE | re.DOTALL,
)
_ACTOR_VARIABLE = re.compile(r"\((\w+):Actor\b")
_INTERACTION_VARIABLE = re.compile(r"\[(\w+):INTERACTED\b")

_AS_DATETIME = """CASE
  WHEN {time} IS NULL OR {time} IS :: ZONED DATETIME THEN {time}
  WHEN {time} IS :: LOCAL DATETIME THEN datetime({{datetime: {time}, timezone: 'UTC'}})
  WHEN {time} IS :: DATE THEN datetime({{date: {time}, timezone: 'UTC'}})
  WHEN {time} IS :: INTEGER | FLOAT THEN datetime({{epochMillis: toInteger({time} * {scale})}})
  WHEN {time} =~ '[0-9]{{4}}-(0[1-9]|1[0-2])-[0-3][0-9]([T ][0-9]{{2}}.*)?'
    THEN datetime(replace({time}, ' ', 'T'))
END"""
FIRST_MILLISECONDS = 10**11
"""Where `time_type = "auto"` divides epoch numbers: the year 5138 in seconds, 1973 in ms."""
NAME_FROM_FILE = "cotilesName"
"""The property of an actor that holds the name which `--names` gave it, before the prefix."""
_DERIVED_PROPERTIES = {
    "time_property": "timestamp",
    "labels_from": "property",
    "labels_property": "labels",
}


def quote(name: str) -> str:
    return "`" + name.replace("`", "``") + "`"


def unquote(name: str) -> str:
    """The name that Cypher spells this way, with or without backticks."""
    return name[1:-1].replace("``", "`") if name.startswith("`") else name


def _literal(text: str) -> str:
    return "'" + text.replace("\\", "\\\\").replace("'", "\\'") + "'"


@dataclass(frozen=True)
class Schema:
    """The names of one model in one graph."""

    mapping: MappingSettings
    prefix: str = ""
    as_stored: bool = False
    """Leave `r.timestamp` and `r.labels` as they are stored, so that an index can serve them."""
    marked: bool = True
    """False for a graph of format 1, whose results can be read but have no mark yet."""

    def own(self, name: str) -> str:
        """What one of our labels, types or actor properties is called in this graph."""
        return self.prefix + name

    @property
    def interaction_types(self) -> tuple[str, ...]:
        """The types of relationship that are interactions: the mapped ones, and the derived."""
        derived = (self.own(DERIVED_TYPE),) if self.mapping.patterns else ()
        return (*self.mapping.relationship_types, *derived)

    def by_type(self) -> dict[str, Self]:
        """A schema for each type of relationship in the stream, since an index serves just one."""
        schemas = {
            name: self._with(relationship_types=(name,), patterns=())
            for name in (*self.interaction_types, REMOVAL_TYPE)
        }
        if self.mapping.patterns:
            derived = self.own(DERIVED_TYPE)
            has_amounts = any(pattern.amount for pattern in self.mapping.patterns)
            schemas[derived] = schemas[derived]._with(
                **_DERIVED_PROPERTIES, amount_property="amount" if has_amounts else None
            )
        return schemas

    def by_label(self) -> dict[str, Self]:
        return {
            label: self._with(actor_labels=(label,), id_property=(key,), qualify_ids=False)
            for label, key in self.mapping.id_properties.items()
        }

    @lru_cache(maxsize=1024)  # noqa: B019 (a schema is small, and a process has few)
    def render(self, query: str) -> str:
        if not self.marked:
            query = by_shape(query, _literal(self.prefix))
        actors = set(_ACTOR_VARIABLE.findall(query))
        interactions = set(_INTERACTION_VARIABLE.findall(query))

        def swap(match: re.Match[str]) -> str:
            if match["value"]:
                value = _SWAPPED.sub(swap, match["value"])
                actor = match["found"] or f"actor{match.start('found') - 1}"
                if match["clause"]:
                    return self._seek_actor(match["clause"], actor, value)
                return self._find_actor(actor, value)
            if match["hint"]:
                return ""
            if match["indexed"]:
                return quote(self.mapping.time_property)
            if match["variable"] in actors:
                return self._actor_property(match["variable"], match["property"])
            if match["variable"] in interactions:
                return self._interaction_property(match["variable"], match["property"])
            return match["mark"] + self._token(match["token"]) if match["token"] else match[0]

        return _SWAPPED.sub(swap, query)

    def _with(self, **mapped: object) -> Self:
        return replace(self, mapping=self.mapping.model_copy(update=mapped), as_stored=True)

    def _token(self, token: str) -> str:
        if token == "Actor":
            return "|".join(map(quote, self.mapping.actor_labels))
        if token == "INTERACTED":
            return "|".join(map(quote, self.interaction_types))
        return self.own(token) if token in PREFIXED_TOKENS or token == DERIVED_TYPE else token

    @property
    def _has_one_id_property(self) -> bool:
        return len(set(self.mapping.id_property)) == 1 and not self.mapping.qualify_ids

    def _actor_property(self, actor: str, name: str) -> str:
        if name == "name":
            return self._actor_name(actor)
        if name != "id":
            return f"{actor}.{self.own(name)}"
        if self._has_one_id_property:
            return f"{actor}.{quote(self.mapping.id_property[0])}"
        cases = []
        for label, key in self.mapping.id_properties.items():
            value = f"{actor}.{quote(key)}"
            if self.mapping.qualify_ids:
                value = f"{_literal(label + ':')} + toStringOrNull({value})"
            cases.append(f"WHEN {actor}:{quote(label)} THEN {value}")
        return f"CASE {' '.join(cases)} END"

    def _actor_name(self, actor: str) -> str:
        from_file = f"{actor}.{self.own(NAME_FROM_FILE)}"
        if key := self.mapping.display_property:
            return f"toStringOrNull(coalesce({from_file}, {actor}.{quote(key)}))"
        return f"toStringOrNull({from_file})"

    def _find_actor(self, actor: str, value: str) -> str:
        node = f"{actor}:{self._token('Actor')}"
        if self._has_one_id_property:
            return f"({node} {{{quote(self.mapping.id_property[0])}: {value}}})"
        choices = (
            f"({actor}:{quote(label)} AND {actor}.{quote(key)} IN {self._stored_ids(label, value)})"
            for label, key in self.mapping.id_properties.items()
        )
        return f"({node} WHERE {' OR '.join(choices)})"

    def _seek_actor(self, clause: str, actor: str, value: str) -> str:
        """Find an actor in a clause of its own, and then begin `clause` with the node found.

        Left to itself, Neo4j scans the actors for each row if they have several labels, or if it
        has not yet sampled their index. A hint prevents that, but names only one label.
        """
        has_one_index = len(self.mapping.actor_labels) == 1
        if has_one_index and self._has_one_id_property and value.startswith("$"):
            return clause + self._find_actor(actor, value)  # It is looked up only once.
        seeks = [
            f"MATCH ({actor}:{quote(label)}) USING INDEX SEEK {actor}:{quote(label)}({quote(key)}) "
            f"WHERE {actor}.{quote(key)} IN {self._stored_ids(label, value)}"
            for label, key in self.mapping.id_properties.items()
        ]
        if has_one_index:
            return f"{seeks[0]}\n{clause}({actor})"
        union = "\n  UNION\n".join(f"  {seek} RETURN {actor}" for seek in seeks)
        return f"CALL (*) {{\n{union}\n}}\n{clause}({actor})"

    def _stored_ids(self, label: str, value: str) -> str:
        if not self.mapping.qualify_ids:
            return f"[{value}]"
        bare = f"substring(toString({value}), {len(label) + 1})"
        return (
            f"CASE WHEN {value} STARTS WITH {_literal(label + ':')} "
            f"THEN [{bare}, toIntegerOrNull({bare})] ELSE [] END"
        )

    def _interaction_property(self, interaction: str, name: str) -> str:
        mapped, derived = self._mapped_property(interaction, name), f"{interaction}.{name}"
        if not self.mapping.patterns or mapped == derived:
            return mapped
        is_derived = f"{interaction}:{self.own(DERIVED_TYPE)}"
        return f"CASE WHEN {is_derived} THEN {derived} ELSE {mapped} END"

    def _mapped_property(self, interaction: str, name: str) -> str:
        mapping = self.mapping
        if name == "timestamp":
            time = f"{interaction}.{quote(mapping.time_property)}"
            if self.as_stored or mapping.time_type == "datetime":
                return time
            by_size = f"CASE WHEN {time} < {FIRST_MILLISECONDS} THEN 1000 ELSE 1 END"
            scale = {"seconds": "1000", "milliseconds": "1"}.get(mapping.time_type, by_size)
            return _AS_DATETIME.format(time=time, scale=scale)
        if name in OPTIONAL_COLUMNS:
            key = mapping.optional_properties.get(name)
            return f"{interaction}.{quote(key)}" if key else "null"
        if name != "labels":
            return f"{interaction}.{name}"
        if mapping.labels_from == "type" and mapping.relationship_types != (REMOVAL_TYPE,):
            return f"[type({interaction})]"
        labels = f"{interaction}.{quote(mapping.labels_property)}"
        if self.as_stored or mapping.labels_delimiter is None:
            return labels
        return f"split(toStringOrNull({labels}), {_literal(mapping.labels_delimiter)})"
