"""Saying how each source was understood, so that a wrong guess is seen at once."""

import logging
from collections.abc import Sequence

from cotiles.display.words import counted
from cotiles.readers.report import Report
from cotiles.stream.time import to_datetime

_PARTS = ("source", "target", "item", "sign", "time", "clock", "labels", "text", "amount")
_WORDS = {"sign": "action", "clock": "time of day"}
_MOST_DESCRIBED = 3

log = logging.getLogger(__name__)
"""The command line shows this log's information, which it hides for the rest of the library."""


def announce(reports: Sequence[Report]) -> None:
    """Log each source's span and columns. Sources that were read alike are said together."""
    alike: dict[str, list[Report]] = {}
    for report in reports:
        alike.setdefault(_columns(report), []).append(report)
    for columns, group in list(alike.items())[:_MOST_DESCRIBED]:
        log.info("%s\n  %s", _extent(group), columns)
    if len(alike) > _MOST_DESCRIBED:
        log.info("Other files have other columns. `cotiles load --dry-run` shows them all.")


def _columns(report: Report) -> str:
    parts = [part for part in _PARTS if part in report.facts]
    return "; ".join(f"{_WORDS.get(part, part)} = {report.facts[part]}" for part in parts)


def _extent(reports: Sequence[Report]) -> str:
    names = reports[0].name
    if len(reports) > 1:
        names += f" and {counted(len(reports) - 1, 'more file')}"
    read = f"Read {counted(sum(report.rows for report in reports), 'interaction')} from {names}"
    times = [
        time
        for report in reports
        for time in (report.first, report.last)
        if time is not None and not report.timeless
    ]
    if not times:
        return f"{read}, with no times."
    first, last = to_datetime(min(times)), to_datetime(max(times))
    return f"{read}, {first:%Y-%m-%d %H:%M} to {last:%Y-%m-%d %H:%M} UTC."
