"""Writes docs/settings.md from the declarations. Run it with `make docs`."""

from pathlib import Path

from pydantic import BaseModel

from cotiles.settings.declarations import Setting, groups, settings_of, title_of

PAGE = Path(__file__).parent.parent / "docs" / "settings.md"
INTRODUCTION = """\
# Settings

<!-- Written by `make docs` from the declarations in the source. -->

A setting comes from the first of these that gives it:

1. its flag, or in Python the keyword argument named like its key;
2. its variable in the file that `--env-file` or `COTILES_ENV_FILE` names, on a command that
   connects to Neo4j;
3. its environment variable, unless that is empty;
4. its key in `cotiles.toml` in the current folder, or in the file that `COTILES_CONFIG` names.

```toml
ttl = "90d"
window = "1w"
propagate_schedule = "1s"
```

`cotiles.toml` has no sections, and a key not listed here is an error. A duration is a number
and a unit (`ms`, `s`, `m`, `h`, `d`, `w` or `y`), such as `60d` or `1h30m`. In a flag or a
variable, commas separate the items of a list. Secrets have no flag, because every user of a
machine can read a command line. `cotiles COMMAND --help` lists the flags that a command takes.

An env file is UTF-8, with one `NAME=value` to a line. A value may hold spaces, and `$` is not
expanded. A `#` starts a comment at the start of a line or after a space, unless it is in quotes.
Only `NEO4J_*` and `COTILES_*` names are read.
"""
HEADING = "| key | flag | variable | default | meaning |\n| --- | --- | --- | --- | --- |"


def render() -> str:
    ordered = sorted(groups(), key=lambda group: (title_of(group) != "Model", title_of(group)))
    return "\n".join([INTRODUCTION, *map(_section, ordered)])


def _section(group: type[BaseModel]) -> str:
    rows = "".join(_row(setting) for setting in settings_of(group))
    return f"## {title_of(group)}\n\n{HEADING}\n{rows}"


def _row(setting: Setting) -> str:
    names = (setting.key, setting.flag, setting.variable, setting.default)
    meaning = setting.field.description or ""
    if not all(choice in meaning for choice in setting.choices):
        meaning += " One of " + ", ".join(f"`{choice}`" for choice in setting.choices) + "."
    cells = [*(f"`{name}`" if name else "" for name in names), meaning]
    return "| " + " | ".join(cell.replace("|", r"\|") for cell in cells) + " |\n"


if __name__ == "__main__":
    PAGE.write_text(render(), encoding="utf-8")
