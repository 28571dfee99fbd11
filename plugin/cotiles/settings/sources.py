"""Reads a group of settings from arguments, then the environment, then `cotiles.toml`."""

import json
import os
import tomllib
from collections.abc import Collection, Mapping
from contextlib import suppress
from difflib import get_close_matches
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from pydantic import BaseModel, Field, ValidationError, create_model

from cotiles.errors import InputError
from cotiles.settings.declarations import Setting, groups, settings_of

Group = TypeVar("Group", bound=BaseModel)

FILE_NAME = "cotiles.toml"
FILE_VARIABLE = "COTILES_CONFIG"


class _Given(NamedTuple):
    value: Any
    place: str


def load(group: type[Group], /, **overrides: Any) -> Group:
    """The group as the user set it; `model_fields_set` holds the keys that were given.

    An override of None counts as not given.
    """
    _refuse_unknown(overrides, group.model_fields, "")
    return _resolve(group, {key: _Given(value, key) for key, value in overrides.items()})


def load_with_flags(group: type[Group], flags: Mapping[str, Any]) -> Group:
    """As `load`, but an error names the flag that gave the value."""
    settings = settings_of(group)
    return _resolve(group, {s.key: _Given(flags.get(s.key), s.flag or s.key) for s in settings})


def take(settings: dict[str, Any], group: type[BaseModel]) -> dict[str, Any]:
    """Remove a group's keys from a function's keyword arguments, and return them."""
    return {key: settings.pop(key) for key in group.model_fields if key in settings}


def settings_file() -> Path:
    """Where the settings file is looked for."""
    return Path(os.environ.get(FILE_VARIABLE) or FILE_NAME).expanduser()


def _resolve(group: type[Group], overrides: dict[str, _Given]) -> Group:
    given = _from_file(group) | _from_environment(group)
    given |= {key: entry for key, entry in overrides.items() if entry.value is not None}
    settings = {setting.key: setting for setting in settings_of(group)}
    values = {key: _shaped(entry.value, settings[key]) for key, entry in given.items()}
    try:
        return group.model_validate(values)
    except ValidationError as error:
        # The cause is dropped because pydantic's own message repeats the value, secret or not.
        raise InputError(_explain(error, given, settings)) from None


def _shaped(value: Any, setting: Setting) -> Any:
    if setting.is_list and isinstance(value, str):
        if value.lstrip().startswith("[") and setting.flag is None:
            with suppress(ValueError):  # A list of tables fits in a variable only as JSON.
                return json.loads(value)
        return [part.strip() for part in value.split(",") if part.strip()]
    return value


def _from_environment(group: type[BaseModel]) -> dict[str, _Given]:
    found = _environment_of(group)().model_dump()
    return {s.key: _Given(found[s.key], s.variable) for s in settings_of(group) if found[s.key]}


@cache
def _environment_of(group: type[BaseModel]) -> type[BaseModel]:
    from pydantic_settings import BaseSettings  # slow to import, and --help does without it

    texts: dict[str, Any] = {
        setting.key: (str, Field("", validation_alias=setting.variable))
        for setting in settings_of(group)
    }
    return create_model("Environment", __base__=BaseSettings, **texts)


def _from_file(group: type[BaseModel]) -> dict[str, _Given]:
    path = settings_file()
    if not path.exists() and not os.environ.get(FILE_VARIABLE):
        return {}
    table = _read_toml(path)
    known = {key for declared in (group, *groups()) for key in declared.model_fields}
    for key, value in table.items():
        if isinstance(value, dict) and key not in known:
            raise InputError(f"{path}: there are no sections. Remove the line [{key}].")
    _refuse_unknown(table, known, f"{path}: ")
    return {
        key: _Given(value, f"{key} in {path}")
        for key, value in table.items()
        if key in group.model_fields
    }


def _read_toml(path: Path) -> dict[str, Any]:
    try:
        return tomllib.loads(path.read_text(encoding="utf-8-sig"))
    except OSError as error:
        raise InputError(
            f"{path}: {error.strerror}. Name a readable settings file in {FILE_VARIABLE}."
        ) from error
    except UnicodeDecodeError as error:
        raise InputError(f"{path} is not UTF-8 text. Save it as UTF-8.") from error
    except tomllib.TOMLDecodeError as error:
        raise InputError(f'{path}: {error}. Write each line like ttl = "60d".') from error


def _refuse_unknown(keys: Collection[str], known: Collection[str], place: str) -> None:
    for key in keys:
        if key not in known:
            close = get_close_matches(key.lower(), known, n=1)
            remedy = f"Did you mean {close[0]}?" if close else "Remove it."
            raise InputError(f"{place}{key!r} is not a setting. {remedy}")


def _explain(error: ValidationError, given: dict[str, _Given], settings: dict[str, Setting]) -> str:
    """The first wrong setting: where it was given, and each way in which it could be right."""
    key = error.errors()[0]["loc"][:1]
    faults = [fault for fault in error.errors() if fault["loc"][:1] == key]
    messages = dict.fromkeys(fault["msg"] for fault in faults)
    cause = ", or ".join(
        message.removeprefix("Value error, ").replace("Input should", "it should").rstrip(".")
        for message in messages
    )
    if not key:
        return f"{cause}."
    setting = settings[str(key[0])]
    if setting.key not in given:
        return f"{setting.key}: {cause}. Set it with {setting.flag or setting.variable}."
    value, place = given[setting.key]
    if setting.is_secret or faults[0]["type"] == "value_error":
        return f"{place}: {cause}."
    return f"{place}: {value!r} will not do: {cause}."
