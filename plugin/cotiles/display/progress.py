"""A progress bar on stderr, shown only where that is a terminal."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rich.console import Console
from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeElapsedColumn

from cotiles.display.tables import printable


@contextmanager
def progress(task: str, total: float | None = None) -> Iterator[Callable[..., None]]:
    """Show a bar while the block runs. Yields `report(done, total=None)`, with done so far."""
    with Progress(
        TextColumn("{task.description}", markup=False),
        BarColumn(),
        TaskProgressColumn(),
        TimeElapsedColumn(),
        console=Console(stderr=True),
        transient=True,
        redirect_stdout=False,
        disable=not sys.stderr.isatty(),
    ) as display:
        bar = display.add_task(printable(task), total=total)
        yield lambda done, total=None: display.update(bar, completed=done, total=total)
