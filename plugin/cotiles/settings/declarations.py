"""Finds the declared settings, and derives the flag and the variable of each."""

import pkgutil
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from importlib.metadata import entry_points
from types import UnionType
from typing import Annotated, Any, Literal, TypeGuard, Union, get_args, get_origin

from pydantic import BaseModel, SecretStr, TypeAdapter
from pydantic.fields import FieldInfo

import cotiles.settings

_DECLARED_MODULES: list[str] = []


@dataclass(frozen=True)
class Flag:
    """Annotates a setting whose flag is not its key. `Flag(None)` gives it no flag."""

    name: str | None


@dataclass(frozen=True)
class Variable:
    """Annotates a setting whose environment variable is not `COTILES_<KEY>`."""

    name: str


@dataclass(frozen=True)
class Setting:
    key: str
    field: FieldInfo

    @property
    def variable(self) -> str:
        marks = (mark.name for mark in self.field.metadata if isinstance(mark, Variable))
        return next(marks, f"COTILES_{self.key.upper()}")

    @property
    def flag(self) -> str | None:
        """A secret has none, since every user of a machine can read a command line."""
        marks = (mark.name for mark in self.field.metadata if isinstance(mark, Flag))
        return None if self.is_secret else next(marks, "--" + self.key.replace("_", "-"))

    @property
    def kinds(self) -> list[Any]:
        """The types that it accepts."""
        return [kind for kind in _alternatives(self.field.annotation) if kind is not type(None)]

    @property
    def choices(self) -> list[str]:
        """The words that it accepts, if it accepts nothing else."""
        if any(get_origin(kind) is not Literal for kind in self.kinds):
            return []
        return [str(word) for kind in self.kinds for word in get_args(kind)]

    @property
    def is_secret(self) -> bool:
        return SecretStr in self.kinds

    @property
    def is_list(self) -> bool:
        return any(get_origin(kind) in (list, tuple, set, frozenset) for kind in self.kinds)

    @property
    def default(self) -> str | None:
        """As a user would type it; None if there is none, or it depends on the machine."""
        if self.field.is_required() or self.field.default_factory or self.field.default is None:
            return None
        adapter: TypeAdapter[Any] = TypeAdapter(self.field.rebuild_annotation())
        value = adapter.dump_python(self.field.default, mode="json")
        if isinstance(value, list):
            return ",".join(map(str, value)) or None
        return str(value).lower() if isinstance(value, bool) else str(value) or None


def is_group(kind: object) -> TypeGuard[type[BaseModel]]:
    return isinstance(kind, type) and get_origin(kind) is None and issubclass(kind, BaseModel)


def title_of(group: type[BaseModel]) -> str:
    return (group.__doc__ or group.__name__).strip().splitlines()[0].rstrip(".")


def settings_of(group: type[BaseModel]) -> list[Setting]:
    return [Setting(key, field) for key, field in group.model_fields.items()]


def declare_settings(module: str) -> None:
    """Count the groups of a module outside this package among the settings."""
    _DECLARED_MODULES.append(module)
    groups.cache_clear()


@cache
def groups() -> tuple[type[BaseModel], ...]:
    """Every model named `...Settings` in this package, a declared module or an entry point's."""
    own = pkgutil.iter_modules(cotiles.settings.__path__, "cotiles.settings.")
    modules = [module.name for module in own] + _DECLARED_MODULES
    modules += [entry.module for entry in entry_points(group="cotiles.settings")]
    return tuple(
        member
        for module in modules
        for name, member in vars(import_module(module)).items()
        if name.endswith("Settings") and is_group(member) and member.__module__ == module
    )


def _alternatives(annotation: Any) -> list[Any]:
    if get_origin(annotation) is Annotated:
        return _alternatives(get_args(annotation)[0])
    if get_origin(annotation) in (Union, UnionType):
        return [kind for member in get_args(annotation) for kind in _alternatives(member)]
    return [annotation]
