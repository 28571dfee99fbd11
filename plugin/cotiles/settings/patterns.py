"""One `[[patterns]]` table of `cotiles.toml`: interactions that are paths through an event."""

from difflib import get_close_matches
from typing import Annotated, Any

from pydantic import BaseModel, ConfigDict, Field, StringConstraints, ValidationError

Cypher = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1)]

_EXAMPLES = {
    "match": '"(source:User)-[:POSTS]->(event:Tweet)-[:MENTIONS]->(target:User)"',
    "time": '"event.created_at"',
}


class PathPattern(BaseModel):
    """A path whose every match is one interaction.

    Attributes:
        match: A Cypher path that names `source`, `event`, and either `target` or `item`.
        time: An expression of `event` alone that gives the interaction's time.
        where: A condition that a match must meet.
        labels: An expression that gives the interaction's labels.
        amount: An expression that gives a number, such as the money that was paid.
        event_id: An expression of `event` alone that says which event it is.
        max_partners: How many of an item's latest visits a new one is paired with.
    """

    model_config = ConfigDict(frozen=True, extra="forbid")

    match: Cypher
    time: Cypher
    where: Cypher | None = None
    labels: Cypher | None = None
    amount: Cypher | None = None
    event_id: Cypher | None = None
    max_partners: int = Field(50, ge=1)


def read_patterns(tables: Any) -> tuple[PathPattern, ...]:
    """Validate a list of tables, so that an error names the pattern and the key that are wrong."""
    if not isinstance(tables, list | tuple):
        raise ValueError("begin each pattern with the line [[patterns]], in double brackets.")
    patterns: list[PathPattern] = []
    for number, table in enumerate(tables, 1):
        try:
            pattern = PathPattern.model_validate(table)
        except ValidationError as error:
            raise ValueError(f"pattern {number} {_describe(error)}") from None
        if pattern in patterns:
            raise ValueError(f"pattern {number} repeats an earlier one. Remove it.")
        patterns.append(pattern)
    return tuple(patterns)


def _describe(error: ValidationError) -> str:
    # A misspelt key is both unknown and missing, and the first says more.
    fault = min(error.errors(), key=lambda one: one["type"] != "extra_forbidden")
    if not fault["loc"]:
        return "is not a table. Give it under [[patterns]] in cotiles.toml, with match and time."
    key = str(fault["loc"][0])
    if fault["type"] == "missing":
        return f"has no {key}. Add a line such as {key} = {_EXAMPLES[key]}."
    if fault["type"] == "extra_forbidden":
        close = get_close_matches(key, PathPattern.model_fields, n=1, cutoff=0.75)
        if close:
            return f"has the unknown key {key!r}. Did you mean {close[0]}?"
        return f"has the unknown key {key!r}. If it is a setting, move it above [[patterns]]."
    wanted = "a whole number from 1" if key == "max_partners" else "Cypher, as text in quotes"
    return f"has {key} = {fault['input']!r}. Give {wanted}."
