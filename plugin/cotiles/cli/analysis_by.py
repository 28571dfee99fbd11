"""`analyze --by`: a model for each value of a column, each in a folder of its own."""

import hashlib
import io
import logging
import re
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from cotiles.cli.analysis import FolderAnalysis
from cotiles.compute.independent import run_each
from cotiles.compute.workers import worker_count
from cotiles.display.progress import progress
from cotiles.display.tables import write_csv
from cotiles.display.terminal import print_table, say
from cotiles.display.words import counted
from cotiles.errors import CotilesError, InputError
from cotiles.output.files import replacing
from cotiles.pipeline.warm_up import compile_engine
from cotiles.readers import read
from cotiles.readers.sources import Excerpt
from cotiles.readers.splitting import split
from cotiles.readers.table import shown
from cotiles.settings.input import InputSettings

SUMMARY = "parts.csv"
_COLUMNS = (
    "value",
    "folder",
    "interactions",
    "liveActors",
    "communities",
    "ttl",
    "window",
    "error",
)
_MOST_SHOWN = 20
_FEW_BYTES = 200_000  # So little is analyzed before the engine could be compiled.
_PLAIN = re.compile(r"(?!(con|prn|aux|nul|com\d|lpt\d)$)[a-z0-9][a-z0-9_-]{0,59}")
_LOST = "It lost its worker more than once, most likely for lack of memory."

log = logging.getLogger(__name__)


class _PartTask(NamedTuple):
    sources: list[Excerpt]
    reading: InputSettings
    analysis: FolderAnalysis
    out: Path


def folder_name(value: str) -> str:
    """Return a name that is safe on any file system, and that no other value gets.

    >>> folder_name("europe"), folder_name("../Europe")[:7]
    ('europe', 'europe~')
    """
    if _PLAIN.fullmatch(value):
        return value
    readable = "-".join(re.findall("[a-z0-9]+", value.lower()))[:40] or "part"
    digest = hashlib.sha256(value.encode(errors="surrogatepass")).hexdigest()
    return f"{readable}~{digest[:16]}"


def analyze_by(
    files: Sequence[Path],
    column: str,
    reading: InputSettings,
    analysis: FolderAnalysis,
    out: Path,
    processes: int,
) -> None:
    """Analyze each part, then write and print their summary.

    Raises:
        CotilesError: Some part failed. The results of the others have been written.
    """
    parts = split(files, column, reading)
    if not parts:
        raise InputError(f"{files[0]} has no rows to divide. Check the export that made it.")
    sizes = {value: sum(source.size for source in sources) for value, sources in parts.items()}
    if sum(sizes.values()) > _FEW_BYTES and not worker_count():
        compile_engine()  # Or each process would compile for itself.
    # The largest go first, so that no worker begins one as the others finish.
    values = sorted(parts, key=sizes.__getitem__, reverse=True)
    tasks = [
        _PartTask(parts[value], reading, analysis, out.absolute() / folder_name(value))
        for value in values
    ]
    rows = {value: dict.fromkeys(_COLUMNS) | {"value": value} for value in parts}
    logging.disable(logging.INFO)  # How each part was read would bury the warnings.
    try:
        with progress("Analyzing", len(tasks)) as report:
            for done, (at, facts) in enumerate(run_each(_analyze_part, tasks, processes), 1):
                rows[values[at]] |= facts or {"error": _LOST}
                report(done)
    finally:
        logging.disable(logging.NOTSET)
    _summarise(list(rows.values()), out)


def _analyze_part(task: _PartTask) -> dict[str, Any]:
    """Read one part and write its results. Return its cells of the summary."""
    reading = task.reading.model_copy(update={"rejects": task.out / task.reading.rejects.name})
    try:
        task.out.mkdir(parents=True, exist_ok=True)
        done = task.analysis.write(read(task.sources, reading).interactions, task.out)
    except Exception as error:
        log.debug("A part failed.", exc_info=True)
        with suppress(OSError):
            task.out.rmdir()  # This removes it only if it is empty.
        is_ours = isinstance(error, CotilesError)
        return {"error": str(error) if is_ours else f"{type(error).__name__}: {error}"}
    for shortfall in done.shortfalls:
        log.warning("%s: %s", task.sources[0].name, shortfall)
    return {
        "folder": task.out.name,
        "interactions": len(done.rows),
        "liveActors": len(done.last.graph.actors) if done.last else 0,
        "communities": len(done.last.community_ids) if done.last else 0,
        **done.model.model_dump(mode="json", include={"ttl", "window"}),
    }


def _summarise(rows: list[dict[str, Any]], out: Path) -> None:
    text = io.StringIO()
    write_csv(rows, text)
    with replacing(out / SUMMARY) as file:
        file.write(text.getvalue().encode())
    written = [{key: row[key] for key in _COLUMNS[:-1]} for row in rows if not row["error"]]
    if written:
        print_table(written[:_MOST_SHOWN])
    say(f"Wrote the results of {counted(len(written), 'part')} to {out}. {SUMMARY} lists them all.")
    if failed := [row for row in rows if row["error"]]:
        first = failed[0]
        raise CotilesError(
            f"{len(failed):,} of {counted(len(rows), 'part')} failed, and {SUMMARY} says why. "
            f"The first is '{shown(first['value'])}': {first['error']}"
        )
