"""Prints the summary with which `demo`, `run` and `analyze` end."""

import shlex
from collections.abc import Sequence
from typing import TYPE_CHECKING

from cotiles.display.tables import printable
from cotiles.display.terminal import print_table, program_name, say
from cotiles.display.words import counted
from cotiles.engine.snapshot import Snapshot
from cotiles.output.summary import RunSummary
from cotiles.readers.report import Report, total_skipped
from cotiles.scores.strength import NO_REAL_GROUPS
from cotiles.stream.interactions import ActorId, Interactions
from cotiles.stream.time import CLOCK_SKEW, format_duration, now, to_datetime

if TYPE_CHECKING:  # `analyze` starts sooner without the driver.
    from cotiles.pipeline.outcome import Outcome
    from cotiles.store.store import Store

_FEW_CORES = 0.02


def print_graph_summary(
    store: "Store", outcome: "Outcome", reports: Sequence[Report], *, demo: bool
) -> None:
    from cotiles.queries.summary import read_summary

    print_left_out(reports)
    print_outcome(outcome)
    summary = read_summary(store)
    print_summary(summary)
    if summary:
        print_next(suggestions(summary, _flags(store, demo=demo)))


def print_folder_summary(last: Snapshot | None, reports: Sequence[Report]) -> None:
    print_left_out(reports)
    print_summary(RunSummary.of_snapshot(last) if last else None)
    title = "Try next: `run` takes the same files and flags, and puts the results into Neo4j"
    print_next([["run", "FILE"], ["query", "top-outliers"]], title)


def warn_of_future_dates(rows: Interactions) -> None:
    """`analyze` follows them, so that its result does not depend on the day that it is run."""
    if 0 < (ahead := int((rows.time > now() + CLOCK_SKEW).sum())) < len(rows):
        say(
            f"Dated in the future: {counted(ahead, 'interaction')}, up to "
            f"{to_datetime(int(rows.time.max())):%Y-%m-%d}. The last window follows them. "
            "If a date is false, correct it or remove its row.",
            style="yellow",
        )


def print_left_out(reports: Sequence[Report]) -> None:
    for reason, rows in total_skipped(reports).items():
        say(f"Skipped {counted(rows, 'row')}: {reason}.", style="yellow")
    if loops := sum(report.self_loops for report in reports):
        say(f"{counted(loops, 'self-loop')} made no edge: source and target are the same actor.")


def print_outcome(outcome: "Outcome") -> None:
    if not (outcome.interactions or outcome.actors_written or outcome.replayed):
        say("Nothing new to process.")
        return
    say(
        f"Processed {counted(max(outcome.interactions, 0), 'interaction')}, "
        f"closed {counted(outcome.windows_closed, 'window')} "
        f"and updated {counted(outcome.actors_written, 'actor')}."
    )


def print_summary(summary: RunSummary | None) -> None:
    if summary is None:
        say("There is no interaction to work on yet. Add some with: cotiles run FILE")
        return
    say()
    say(_headline(summary))
    if summary.communities:  # With none, everybody is an outlier.
        say()
        print_table(summary.largest, title="Largest communities")
        if summary.by_chance == summary.communities:
            say(f"\n{NO_REAL_GROUPS}", style="yellow")
        say()
        print_table(summary.outliers, title="Top outliers")
    if doubts := _doubts(summary):
        remedy = "`cotiles sweep` suggests a ttl and window for this data."
        say("\n".join(["", *doubts, remedy]), style="yellow")


def suggestions(summary: RunSummary, flags: list[str]) -> list[list[str]]:
    if not summary.communities:
        return [["query", "windows", *flags]]
    community = f"community={summary.largest[0]['id']}"
    return [
        _explaining(summary.outliers[0]["id"], flags),
        ["query", "community-members", "--param", community, *flags],
        ["query", "--list"],
    ]


def print_next(commands: list[list[str]], title: str = "Try next") -> None:
    say()
    say(title, style="bold")
    for arguments in commands:
        say(f"  {printable(shlex.join([program_name(), *arguments]))}")


def _headline(summary: RunSummary) -> str:
    moment, ttl = f"{summary.clock:%Y-%m-%d %H:%M} UTC", format_duration(summary.ttl)
    if not summary.actors:
        return f"As of {moment}, no interaction between two actors is live under a ttl of {ttl}."
    active = f"As of {moment}, under a ttl of {ttl}:\n{counted(summary.actors, 'active actor')}"
    if summary.communities:
        communities = counted(summary.communities, "community", "communities")
        return f"{active}, {summary.members:,} of them in {communities}."
    return (
        f"{active} and no community.\nA community starts with three actors who have all "
        "interacted, on a shared label if they use labels. A longer ttl finds more in sparse data."
    )


def _doubts(summary: RunSummary) -> list[str]:
    doubts = []
    if summary.cores <= _FEW_CORES * summary.actors:
        doubts.append(
            f"Warning: these settings leave almost no triangles. {summary.cores:,} of "
            f"{counted(summary.actors, 'active actor')} are in the core of a community."
        )
    if summary.in_first_window:
        doubts.append(
            f"Warning: there is only one window of {format_duration(summary.window)} so far, "
            "so there is no history, and nothing to forecast from."
        )
    return doubts


def _flags(store: "Store", *, demo: bool) -> list[str]:
    prefix = store.schema.prefix
    return ["--demo"] if demo else ["--prefix", prefix] if prefix else []


def _explaining(actor: ActorId, flags: list[str]) -> list[str]:
    text = str(actor)
    return ["explain", *flags, "--", text] if text.startswith("-") else ["explain", text, *flags]
