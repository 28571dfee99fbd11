"""Spells the command that repeats a run with something changed, ready to be pasted."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from pydantic import BaseModel

from cotiles.settings.declarations import settings_of
from cotiles.settings.input import InputSettings
from cotiles.settings.model import ModelSettings
from cotiles.settings.names import NameSettings

Flags = Mapping[str, Any]
"""Values by flag. True and False are switches, and None leaves a flag out."""


@dataclass(frozen=True)
class Rerun:
    """How a result came about.

    Attributes:
        model: The model's settings, with nothing left at `auto`.
        files: The files that hold the whole stream, if there are such.
        reading: How those files were read.
        own_flags: The flags of `analyze` that are no settings, such as `--out`.
        graph_flags: What leads a command to the graph, or None if the result is in no graph.
        naming: The files of names that were given.
    """

    model: ModelSettings
    files: Sequence[Path] = ()
    reading: InputSettings | None = None
    own_flags: Flags | None = None
    graph_flags: Sequence[str] | None = None
    naming: NameSettings | None = None

    def with_model(self, changes: Flags) -> list[str]:
        """Return the command that computes the same result anew under other model flags."""
        if self.graph_flags is None:
            return self.on_files(changes)
        return ["rebuild", *_words(changes), *self.graph_flags]

    def on_files(self, changes: Flags) -> list[str]:
        """Return the `analyze` that reads the files under other flags, and touches no graph."""
        flags = _flags_of(self.reading or InputSettings())
        flags |= _flags_of(self.naming or NameSettings())
        flags |= _flags_of(self.model, always=("ttl", "window"))
        flags |= self.own_flags or {"--out": "results"}
        return ["analyze", *map(str, self.files), *_words(flags | dict(changes))]


def _flags_of(group: BaseModel, always: Sequence[str] = ()) -> dict[str, Any]:
    """Return the flags of the settings that differ from their defaults."""
    values = group.model_dump(mode="json")
    return {
        setting.flag: values[setting.key]
        for setting in settings_of(type(group))
        if setting.flag
        and (setting.key in always or getattr(group, setting.key) != setting.field.default)
    }


def _words(flags: Flags) -> list[str]:
    words = []
    for flag, value in flags.items():
        if value is True:
            words.append(flag)
        elif value is not None and value is not False:
            words += [flag, ",".join(value) if isinstance(value, list) else str(value)]
    return words
