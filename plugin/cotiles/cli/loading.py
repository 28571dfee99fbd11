"""What `load` and `run` share."""

import logging
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from cotiles.display.progress import progress
from cotiles.display.terminal import say
from cotiles.display.words import counted
from cotiles.settings.input import InputSettings

if TYPE_CHECKING:
    from cotiles.readers import Batches
    from cotiles.readers.given_names import GivenNames
    from cotiles.store.loading import Loaded
    from cotiles.store.store import Store

_PANEL = "Rows that the graph has with other labels"
ReplaceOption = Annotated[
    bool,
    typer.Option(
        "--replace",
        help="Give the new labels to the rows that an earlier load wrote.",
        rich_help_panel=_PANEL,
    ),
]
KeepBothOption = Annotated[
    bool,
    typer.Option(
        "--keep-both",
        help="Add them beside the graph's, as different interactions.",
        rich_help_panel=_PANEL,
    ),
]
AdoptOption = Annotated[
    bool,
    typer.Option(
        "--adopt",
        help="Record that an earlier cotiles loaded these files, so that their rows can be "
        "replaced or unloaded.",
        rich_help_panel=_PANEL,
    ),
]

log = logging.getLogger(__name__)


def refuse_missing(files: list[Path], reading: InputSettings) -> None:
    """A mistyped name should not wait for a server to start."""
    from cotiles.readers import read_batches

    if missing := [file for file in files if str(file) != "-" and not file.exists()]:
        read_batches(missing, reading)


def load_batches(store: "Store", batches: "Batches", **options: bool) -> None:
    """Load with a progress bar, and say what became of the rows. `options` are `LoadOptions`."""
    from cotiles.store.loading import load
    from cotiles.store.loads.clashes import LoadOptions

    with progress("Loading", batches.rows) as report:
        loaded = load(store, batches, report, LoadOptions(**options))
    replaced = f"; replaced the labels of {loaded.replaced:,}" if loaded.replaced else ""
    present = f"; the graph already had {loaded.present:,}" if loaded.present else ""
    say(f"Loaded {counted(loaded.added, 'interaction')}{replaced}{present}.")
    if options.get("adopt"):
        owner = f", which now belong to load {loaded.number}" if loaded.adopted else ""
        say(f"Adopted {counted(loaded.adopted, 'interaction')}{owner}.")
    if not options.get("keep_both"):
        _warn_of_a_second_reading(store, loaded)


def load_names(store: "Store", given: "GivenNames") -> None:
    """Store the names that were given, if any, and say what became of them."""
    from cotiles.pipeline.naming import remember_names

    if not given:
        return
    counts = remember_names(store, given)
    if given.actors:
        say(f"Named {counts.named_actors:,} of {counted(counts.actors, 'actor')}.")
    elif given.replaces_actors:
        say("Removed the names that a file gave to actors.")
    if given.labels:
        say(f"Named {counted(counts.named_labels, 'label')}.")
    elif given.replaces_labels:
        say("Removed the names of the labels.")


def _warn_of_a_second_reading(store: "Store", loaded: "Loaded") -> None:
    """A file that is read with another time zone or other ends matches few of its earlier rows."""
    from cotiles.store.loads.records import lookalike_of

    if loaded.number is None or loaded.added <= loaded.present + loaded.replaced:
        return
    if earlier := lookalike_of(store, loaded.number):
        log.warning(
            "Load %d had the same file names, as many rows and some of the same period. If this "
            "was the same data, read with other times or ends, the graph now has it twice: "
            "`cotiles unload %d` takes the earlier reading back.",
            earlier.number,
            earlier.number,
        )
