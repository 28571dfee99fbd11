"""Decides whether rows that differ from the graph's only in labels or amounts stop a load."""

from collections.abc import Sequence
from dataclasses import dataclass

from cotiles.display.words import counted
from cotiles.errors import ChoiceError
from cotiles.readers import Batches
from cotiles.readers.table import shown
from cotiles.store.loads.comparison import Clashes, Comparison
from cotiles.store.loads.marks import UNMARKED
from cotiles.store.loads.records import LoadRecord, label_columns, read_loads, spans_of
from cotiles.store.store import Store
from cotiles.stream.interactions import Interaction
from cotiles.stream.time import to_datetime

_FEW_CLASHES = 10


@dataclass(frozen=True)
class LoadOptions:
    """What to do about rows that the graph has already, in some form."""

    replace: bool = False
    """Give the new labels to the relationships that an earlier load wrote."""
    keep_both: bool = False
    """Add what is not replaced as interactions of their own."""
    adopt: bool = False
    """Count as this load's the unmarked relationships that equal its rows."""


def refuse_clashes(
    store: Store,
    batches: Batches,
    comparison: Comparison,
    clashes: list[Clashes],
    options: LoadOptions,
) -> None:
    """Raise a `ChoiceError` unless the options, or the rows themselves, settle every clash."""
    unmarked = sum(clash.rows for clash in clashes if clash.load == UNMARKED)
    total = unmarked if options.replace else sum(clash.rows for clash in clashes)
    if not total or options.keep_both:
        return
    if not unmarked and _continues_a_stream(store, batches, comparison, clashes):
        return

    source, row, held = comparison.example(batches, unmarked=options.replace)
    moment = to_datetime(row.time).isoformat().replace("+00:00", "Z")
    differing = "labels" if held.amount == row.amount else "amounts"
    problem = (
        f"Nothing was loaded: the graph already has {counted(total, 'row')} with the same ends "
        f"and time but other {differing}, and would count them twice. For example,\n"
        f"  {shown(str(row.source))} -> {shown(str(row.target))} at {moment} has "
        f"{_spelled(held, differing)} in the graph, and {_spelled(row, differing)} in {source}."
    )
    choices: dict[str, Sequence[str]] = {}
    if unmarked:
        problem += (
            f"\nNo recorded load wrote {unmarked:,} of the graph's rows, and cotiles never changes "
            "what your application may have written."
        )
        adopt_first = (
            "If an earlier cotiles loaded them, or one that was uninstalled, first repeat that "
            "load as it was with --adopt (in Python, adopt=True). Then give them the new "
            f"{differing}:"
        )
        choices[adopt_first] = ["replace"]
    else:
        choices[f"To give the graph's rows the new {differing}:"] = ["replace"]
    choices["If they are different interactions, keep both:"] = ["keep_both"]
    raise ChoiceError(problem, choices)


def _continues_a_stream(
    store: Store, batches: Batches, comparison: Comparison, clashes: list[Clashes]
) -> bool:
    """Whether the sources take up where earlier loads left off, in the middle of an instant.

    A stream that is cut into batches can put two messages of one pair and one second, or of one
    day if its times are dates, on either side of a cut. That is no second reading, provided that
    the labels come from the same column and that each side has rows which the other lacks.
    Very small batches may have no such rows, so a few clashes also pass once a stream is under way.
    """
    spans = spans_of(batches)
    cut = spans[0][0]
    if any(clash.last != cut for clash in clashes):
        return False
    earlier = read_loads(store, (clash.load for clash in clashes))
    if any(load.last != cut or load.labels != label_columns(batches) for load in earlier):
        return False
    total = sum(clash.rows for clash in clashes)
    graph_has_more = any(load.first < cut for load in earlier) or comparison.unwanted() > total
    sources_have_more = any(last > cut for _, last in spans) or comparison.missing() > total
    if graph_has_more and sources_have_more:
        return True
    return total <= _FEW_CLASHES and _is_under_way(store, batches, earlier)


def _is_under_way(store: Store, batches: Batches, earlier: list[LoadRecord]) -> bool:
    """Whether the last of these loads itself followed on from one before it, of the same name."""
    if not earlier:
        return False
    latest, names = earlier[-1], [report.name for report in batches.reports]
    return any(
        before.last <= latest.first and before.sources == latest.sources == names
        for before in read_loads(store, [latest.number - 1])
    )


def _spelled(row: Interaction, differing: str) -> str:
    if differing == "amounts":
        return "no amount" if row.amount is None else f"the amount {row.amount:.15g}"
    labels = row.labels
    if not labels:
        return "no labels"
    return f"the {'label' if len(labels) == 1 else 'labels'} {shown('; '.join(labels))}"
