"""The analysts' queries in `cypher/library/`.

The first line of a file says what it answers. A line `// :param NAME => DEFAULT` declares a
parameter, with its default in JSON, or `?` if it must be given.
"""

import json
import re
from dataclasses import dataclass
from functools import cache
from typing import Any

from cotiles.display.tables import printable
from cotiles.errors import InputError
from cotiles.queries import lookup
from cotiles.store.answer import Answer, ask
from cotiles.store.schema import Schema
from cotiles.store.shipped import query_text, shipped
from cotiles.store.store import Store
from cotiles.store.values import literal

_DECLARATION = re.compile(r"^// :param (\w+) => (.+)\n", re.MULTILINE)
_REQUIRED = "?"


@dataclass(frozen=True)
class Entry:
    name: str

    @property
    def text(self) -> str:
        return query_text(f"library/{self.name}")

    @property
    def purpose(self) -> str:
        return self.text.splitlines()[0].removeprefix("// ")

    @property
    def parameters(self) -> dict[str, str]:
        """With each default as it is declared. `prefix` is the model's, and never the caller's."""
        return {key: default for key, default in self._declared.items() if key != "prefix"}

    @property
    def usage(self) -> list[str]:
        return [
            key if default == _REQUIRED else f"{key}={default}"
            for key, default in self.parameters.items()
        ]

    def complete(self, given: dict[str, Any]) -> dict[str, Any]:
        """With the defaults, provided that nothing is missing or unknown."""
        for key in given.keys() - self.parameters.keys():
            raise InputError(
                f"{self.name} has no parameter {key!r}. It takes: {', '.join(self.usage)}."
            )
        for key, default in self.parameters.items():
            if default == _REQUIRED and given.get(key) is None:
                raise InputError(f"{self.name} needs a value for {key}: add --param {key}=VALUE.")
        return {
            key: given[key] if key in given else json.loads(default)
            for key, default in self.parameters.items()
        }

    def resolve(self, store: Store, given: dict[str, Any]) -> dict[str, Any]:
        """What a user typed, as the graph stores it. An unknown actor or community is refused."""
        return {key: _resolve(store, key, value) for key, value in self.complete(given).items()}

    def answer(self, store: Store, /, **parameters: Any) -> Answer:
        return ask(store, f"library/{self.name}", **self.complete(parameters))

    def run(self, store: Store, /, **parameters: Any) -> list[dict[str, Any]]:
        return self.answer(store, **parameters).rows

    def pasteable(self, schema: Schema, /, **parameters: Any) -> str:
        """Under the graph's names and with its parameters set, for Browser or cypher-shell."""
        values = self.complete(parameters) | {"prefix": schema.prefix}
        lines = [f":param {key} => {printable(literal(values[key]))};" for key in self._declared]
        return "\n".join([*lines, self.statement(schema) + ";"])

    def statement(self, schema: Schema) -> str:
        return schema.render(_DECLARATION.sub("", self.text).replace("//\n", "")).rstrip()

    @property
    def _declared(self) -> dict[str, str]:
        return dict(_DECLARATION.findall(self.text))


@cache
def entries() -> dict[str, Entry]:
    names = sorted(file.stem for file in (shipped("cypher") / "library").glob("*.cypher"))
    return {name: Entry(name) for name in names}


def is_name(query: str) -> bool:
    """No Cypher statement is a single word."""
    return re.fullmatch(r"[\w.-]+", query.strip()) is not None


def entry(name: str) -> Entry:
    spelled = name.strip().lower().removesuffix(".cypher").replace("_", "-")
    if spelled not in entries():
        remedy = lookup.suggestion(spelled, entries(), "`cotiles query --list` shows them all.")
        raise InputError(f"The library has no query {name!r}. {remedy}")
    return entries()[spelled]


def _resolve(store: Store, key: str, value: Any) -> Any:
    """A parameter's name means the same in every query."""
    match key:
        case "actor":
            return lookup.find_actor(store, value)
        case "community" | "other":
            return lookup.find_community(store, value, key)
        case "label":
            return lookup.find_label(store, value)
        case "window" if value is not None:
            return lookup.whole_number(value, key)
        case "limit":
            return lookup.row_limit(value)
    return value
