"""Prints the summary with which `demo`, `run` and `analyze` end."""

import shlex
from collections.abc import Sequence
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING

from cotiles.cli.leads import Lead, Leads
from cotiles.cli.reruns import Rerun
from cotiles.display.tables import printable
from cotiles.display.terminal import print_table, program_name, say
from cotiles.display.words import counted
from cotiles.engine.snapshot import Snapshot
from cotiles.output.summary import RunSummary
from cotiles.readers.report import Report, total_skipped
from cotiles.scores.strength import NO_REAL_GROUPS
from cotiles.settings.input import InputSettings
from cotiles.settings.names import NameSettings
from cotiles.stream.interactions import ActorId, Interactions
from cotiles.stream.time import CLOCK_SKEW, format_duration, now, to_datetime
from cotiles.timescales.timeline import StreamTimes

if TYPE_CHECKING:  # `analyze` starts sooner without the driver.
    from cotiles.pipeline.outcome import Outcome
    from cotiles.store.store import Store


def print_graph_summary(
    store: "Store",
    outcome: "Outcome",
    reports: Sequence[Report],
    files: Sequence[Path],
    reading: InputSettings,
    naming: NameSettings,
    *,
    demo: bool,
) -> None:
    """Print what `run` did, and the result that the graph now holds."""
    from cotiles.queries.summary import read_summary

    print_left_out(reports)
    print_outcome(outcome)
    summary = read_summary(store)
    print_summary(summary)
    if summary:
        flags = _flags(store, demo=demo)
        print_leads(graph_leads(store, summary, flags, files, reading, reports, naming))
        print_next(suggestions(summary, flags))


def graph_leads(
    store: "Store",
    summary: RunSummary,
    flags: list[str],
    files: Sequence[Path] = (),
    reading: InputSettings | None = None,
    reports: Sequence[Report] = (),
    naming: NameSettings | None = None,
) -> list[Lead]:
    """Return what there is to notice about the graph's result, after a load of any files."""
    from cotiles.store.reading.snapshots import processed_state
    from cotiles.store.reading.stream_times import read_stream_times

    _, model, clock = processed_state(store)
    stream = read_stream_times(store, clock)
    hold_the_stream = sum(report.rows for report in reports) >= len(stream.times)
    rerun = Rerun(
        model, files if hold_the_stream else (), reading, graph_flags=flags, naming=naming
    )
    return Leads(summary, stream, rerun, reports).all()


def print_folder_summary(
    summary: RunSummary | None,
    busiest: Snapshot | None,
    stream: StreamTimes,
    rerun: Rerun,
    reports: Sequence[Report],
) -> None:
    """Print the result of `analyze`. `busiest` is given if the last window is thin."""
    print_left_out(reports)
    shown = RunSummary.of_snapshot(busiest) if busiest else None
    if summary and shown:
        say(f"\n{_headline(summary)}")
        say("That is a thin last window, so what follows is the busiest one.")
        print_summary(shown)
    else:
        print_summary(summary)
    if summary:
        print_leads(Leads(summary, stream, rerun, reports, shown).all())
    title = "Try next: `run` takes the same files and flags, and puts the results into Neo4j"
    print_next([["run", "FILE"], ["query", "needs-attention"]], title)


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
    if summary.actors and not summary.communities:
        say(
            "A community starts with three actors who have all interacted, on a shared label if "
            "they use labels. A longer ttl finds more in sparse data."
        )
    if summary.actors:
        say()
        _print_queue(summary)
    if summary.communities:
        say()
        print_table(summary.largest, title="Largest communities")
        if summary.by_chance == summary.communities:
            say(f"\n{NO_REAL_GROUPS}", style="yellow")


def _print_queue(summary: RunSummary) -> None:
    if not summary.queued:
        say("No actor needs attention now.")
        return
    need = counted(summary.queued, "actor needs", "actors need")
    print_table(summary.outliers, title=f"Top outliers: {need} attention")


def print_leads(leads: Sequence[Lead]) -> None:
    """Print each sentence with its command. Neighbours that share a command print it once."""
    for command, group in groupby(leads, key=lambda lead: lead.command):
        say()
        for lead in group:
            say(lead.sentence, style="yellow")
        if command:
            _print_command(command)


def suggestions(summary: RunSummary, flags: list[str]) -> list[list[str]]:
    of_queue = []
    if summary.outliers:
        of_queue.append(_explaining(summary.outliers[0]["id"], flags))
        of_queue.append(["outliers", "--by", "attentionScore", *flags])
    if not summary.communities:
        return [*of_queue, ["query", "windows", *flags]]
    community = f"community={summary.largest[0]['id']}"
    return [
        *of_queue,
        ["query", "community-members", "--param", community, *flags],
        ["query", "--list"],
    ]


def print_next(commands: list[list[str]], title: str = "Try next") -> None:
    say()
    say(title, style="bold")
    for arguments in commands:
        _print_command(arguments)


def _print_command(arguments: list[str]) -> None:
    say(f"  {printable(shlex.join([program_name(), *arguments]))}")


def _headline(summary: RunSummary) -> str:
    moment, ttl = f"{summary.clock:%Y-%m-%d %H:%M} UTC", format_duration(summary.ttl)
    if not summary.actors:
        return f"As of {moment}, no interaction between two actors is live under a ttl of {ttl}."
    active = f"As of {moment}, under a ttl of {ttl}:\n{counted(summary.actors, 'active actor')}"
    if summary.communities:
        communities = counted(summary.communities, "community", "communities")
        return f"{active}, {summary.members:,} of them in {communities}."
    return f"{active} and no community."


def _flags(store: "Store", *, demo: bool) -> list[str]:
    prefix = store.schema.prefix
    return ["--demo"] if demo else ["--prefix", prefix] if prefix else []


def _explaining(actor: ActorId, flags: list[str]) -> list[str]:
    text = str(actor)
    return ["explain", *flags, "--", text] if text.startswith("-") else ["explain", text, *flags]
