"""What an experiment shows: tables, which print, and figures, which only a folder gets."""

import io
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

from cotiles.display.tables import write_csv
from cotiles.errors import InputError
from cotiles.output.files import replacing

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Rows: TypeAlias = list[dict[str, Any]]


class Exhibit(NamedTuple):
    name: str
    title: str
    rows: Rows
    note: str
    """How to read it, and any sampling behind it."""
    draw: "Callable[[Rows], Figure] | None" = None
    in_words: bool = False
    """Its title and note say all that its rows do."""


def as_one_table(exhibits: Iterable[Exhibit]) -> Rows:
    return [{"table": exhibit.name, **row} for exhibit in exhibits for row in exhibit.rows]


def prepare_folder(folder: Path) -> None:
    """Fail before the long work, not after it."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(
            f"--out {folder}: {error.strerror}. Name a folder that can be written to."
        ) from error


def write_exhibits(exhibits: Iterable[Exhibit], folder: Path, notes: str) -> list[str]:
    """Returns the files' names. An exhibit with no rows leaves none of an earlier run's."""
    files, lines = {}, []
    for exhibit in exhibits:
        table, picture = f"{exhibit.name}.csv", f"{exhibit.name}.png"
        lines.append(f"{table}: {exhibit.title}\n{exhibit.note}\n")
        files[table] = _as_csv(exhibit.rows)
        if exhibit.draw and exhibit.rows:
            files[picture] = _as_png(exhibit.draw(exhibit.rows))
        elif exhibit.draw:
            (folder / picture).unlink(missing_ok=True)
    files[notes] = "\n".join(lines).encode()
    for name, content in files.items():
        with replacing(folder / name) as file:
            file.write(content)
    return list(files)


def _as_csv(rows: Rows) -> bytes:
    text = io.StringIO(newline="")
    write_csv(rows, text)
    return text.getvalue().encode()


def _as_png(figure: "Figure") -> bytes:
    picture = io.BytesIO()
    figure.savefig(picture, format="png", dpi=130)
    return picture.getvalue()
