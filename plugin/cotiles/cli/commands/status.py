"""Says how far the graph's results have come."""

from typing import Any

from cotiles.display.terminal import Format, FormatOption, print_table, say
from cotiles.settings.connection import ConnectionSettings

_RUNS_SHOWN = 10
_VERIFIED_UP_TO = 250_000
"""Reading this many interactions takes a few seconds, which a person will wait for."""
_HEADINGS = {
    "clock": "clock",
    "clockKind": "following",
    "lagSeconds": "lag in seconds",
    "backlog": "backlog",
    "scoredAt": "last scored at",
    "verifiedAt": "last verified at",
    "upToDate": "up to date",
    "window": "open window",
    "interactions": "interactions",
    "liveInteractions": "live",
    "tooOld": "too old",
    "unreadable": "unreadable",
    "ahead": "in the future",
    "deleted": "deleted on expiry",
    "alertsOwed": "alerts owed",
    "alertsLost": "alerts lost",
    "writer": "writer",
    "settings": "settings",
}


def status(connection: ConnectionSettings, form: FormatOption = Format.TABLE) -> None:
    """Show the model's clock, lag and backlog, what was left out, and the latest job runs."""
    from cotiles.pipeline.runs import read_runs
    from cotiles.pipeline.status import read_status, unreadable_examples
    from cotiles.queries.opening import open_results

    with open_results(connection) as store:
        found, runs = read_status(store, verify_up_to=_VERIFIED_UP_TO), read_runs(store)
        examples = unreadable_examples(store) if found["unreadable"] else []
    if form == Format.TABLE:
        _for_people(found, runs, examples)
    else:
        print_table([found | {"runs": runs, "unreadableExamples": examples}], form)


def _for_people(found: dict[str, Any], runs: list[dict], examples: list[dict]) -> None:
    shown = [key for key in _HEADINGS if found[key] is not None]
    print_table([{"status": _HEADINGS[key], "value": found[key]} for key in shown])
    if found["clock"] is None:
        say("\nNothing has been processed yet. Start with `cotiles run FILE` or `cotiles run`.")
    for notice in found["notices"]:
        say(f"\n{notice}", style="yellow")
    for title, rows in (("Unreadable times", examples), ("Latest runs", runs[:_RUNS_SHOWN])):
        if rows:
            say()
            print_table(rows, title=title)
