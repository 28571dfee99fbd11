"""What the summary notices about a result: each time one sentence, and a command to try."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import timedelta
from functools import cached_property
from typing import NamedTuple

import numpy as np

from cotiles.cli.reruns import Rerun
from cotiles.display.words import counted
from cotiles.output.summary import RunSummary
from cotiles.readers.report import Report
from cotiles.stream.time import DAY, SECOND, format_duration, span_micros, to_datetime, to_micros
from cotiles.timescales.choice import choose_ttl, choose_window
from cotiles.timescales.periods import ThinEnd, find_thin_end
from cotiles.timescales.timeline import StreamTimes

_COLUMN = re.compile(r"column (?P<number>\d+)(?: \((?P<name>[^\W\d]\w*)\))?")
_FEW_CORES = 0.02
_GIANT_SHARE = 2 / 3
_SMALLEST_GIANT = 30
_FINEST = 100
_ROWS_FOR_SIDES = 50_000
_FEWEST_FOR_SIDES = 20
_ON_BOTH_SIDES = 0.01


class Lead(NamedTuple):
    """A sentence, and the arguments of the command that follows it up, if one can."""

    sentence: str
    command: list[str] | None


@dataclass(frozen=True)
class Leads:
    """Looks at a result beside the stream that it came from.

    Attributes:
        summary: The result at the clock.
        stream: The interactions up to the clock.
        rerun: Spells the commands.
        reports: How the files were read, if any were.
        busiest: The result of the busiest window, if it is shown in place of a thin last one.
    """

    summary: RunSummary
    stream: StreamTimes
    rerun: Rerun
    reports: Sequence[Report] = ()
    busiest: RunSummary | None = None

    def all(self) -> list[Lead]:
        """Return what was noticed. Where one cause explains the rest, only it is given."""
        strays = [self._early_strays(), self._late_strays()]
        if self._has_few_triangles and (sides := self._two_sides()):
            found = [sides, *strays]
        elif self.thin_end:
            # The last window says little about the settings, and late strays are its cause.
            found = [None if self.stream.late_strays else self._thin(self.thin_end), *strays]
            if self.busiest:
                found.append(self._giant(self.busiest))
        else:
            found = [*strays, self._few_triangles(), self._one_window(), self._giant(self.summary)]
        return [lead for lead in found if lead]

    @cached_property
    def thin_end(self) -> ThinEnd | None:
        """The figures of a last window that is too thin to stand for the stream."""
        return find_thin_end(self.stream, self.rerun.model, to_micros(self.summary.clock))

    @property
    def _has_few_triangles(self) -> bool:
        return self.summary.cores <= _FEW_CORES * self.summary.actors

    def _thin(self, end: ThinEnd) -> Lead:
        return Lead(
            f"The last window is thin, with {counted(end.live, 'live interaction')} where "
            f"{end.usual:,} are usual, and the busiest, with {end.most:,}, ended on "
            f"{_day(end.busiest)}:",
            self._look_back(end.busiest),
        )

    def _early_strays(self) -> Lead | None:
        count, start = self.stream.early_strays, self.rerun.model.start
        if not count or (start and to_micros(start) > self.stream.times[count - 1]):
            return None
        first = _day(self.stream.body[0])
        return Lead(
            f"Stray dates stretch the span: {counted(count, 'interaction')} from "
            f"{_day(self.stream.times[0])} on, long before the rest begin on {first}, where the "
            "windows can start instead:",
            self.rerun.with_model({"--start": first}),
        )

    def _late_strays(self) -> Lead | None:
        if not (count := self.stream.late_strays):
            return None
        last = int(self.stream.body[-1])
        return Lead(
            f"Stray dates stretch the span: the last window rests on "
            f"{counted(count, 'interaction')} up to {_day(self.stream.times[-1])}, long after "
            f"the rest end on {_day(last)}:",
            self._look_back(last // DAY * DAY + DAY - 1 if self.stream.span > DAY else last),
        )

    def _look_back(self, instant: int) -> list[str]:
        if self.rerun.files:
            return self.rerun.on_files({"--at": self._spelled(instant)})
        since = to_micros(self.summary.clock) - instant
        limit = since // span_micros(self.summary.window) + 2
        return ["query", "windows", "--param", f"limit={limit}", *(self.rerun.graph_flags or ())]

    def _spelled(self, instant: int) -> str:
        if (instant + 1) % DAY == 0:
            return _day(instant)
        if self.summary.window >= timedelta(minutes=1):
            instant -= instant % SECOND
        return to_datetime(instant).isoformat().replace("+00:00", "Z")

    def _two_sides(self) -> Lead | None:
        times = self.stream.times
        if len(times) < _FEWEST_FOR_SIDES:
            return None
        rows = self.stream.rows(int(times[-_ROWS_FOR_SIDES:][0]) - 1, int(times[-1]))
        sources, targets = np.unique(rows.source), np.unique(rows.target)
        on_both = len(np.intersect1d(sources, targets))
        if on_both > _ON_BOTH_SIDES * min(len(sources), len(targets)):
            return None
        pairs = np.unique(rows.source.astype(np.int64) * len(rows.actors) + rows.target)
        if len(pairs) < 2 * len(targets):  # Pairing by target would leave most sources alone.
            return None
        sentence = (
            "The graph is two-sided, like buyers and products, so it has no triangles: "
            "pair the sources that share a target"
        )
        if not self.rerun.files:
            return Lead(f"{sentence}, with `item` in place of `target` in a pattern:", ["init"])
        source, target = (_column(self.reports[0], end) for end in ("source", "target"))
        changes = {"--source": source, "--target": None, "--item": target}
        return Lead(f"{sentence}:", self.rerun.on_files(changes))

    def _few_triangles(self) -> Lead | None:
        if not self._has_few_triangles:
            return None
        warning = (
            f"Warning: these settings leave almost no triangles, with {self.summary.cores:,} of "
            f"{counted(self.summary.actors, 'active actor')} in the core of a community"
        )
        if self._auto_ttl is None or self.summary.ttl == timedelta.max:
            return Lead(f"{warning}.", None)
        if self._auto_ttl > self.summary.ttl:
            return Lead(f"{warning}; these suit the data:", self._under(self._auto_ttl))
        if self.summary.ttl >= timedelta(microseconds=self.stream.span):
            return Lead(f"{warning}, and a longer ttl would add no tie.", None)
        return Lead(f"{warning}; this keeps every tie:", self._under(timedelta.max))

    def _one_window(self) -> Lead | None:
        if not self.summary.in_first_window:
            return None
        warning = (
            f"Warning: there is only one window of {format_duration(self.summary.window)} so far, "
            "so there is no history, and nothing to forecast from"
        )
        if self._auto_ttl is None:
            return Lead(f"{warning}.", None)
        # A graph that is already too thin must not be given a shorter ttl.
        ttl = max(self._auto_ttl, self.summary.ttl) if self._has_few_triangles else self._auto_ttl
        return Lead(f"{warning}; these suit the data:", self._under(ttl))

    def _giant(self, shown: RunSummary) -> Lead | None:
        if not shown.largest:
            return None
        size, core = shown.largest[0]["size"], shown.largest[0]["coreSize"]
        # Among communities that overlap, a wide periphery alone does not make a giant.
        if size < max(_SMALLEST_GIANT, _GIANT_SHARE * shown.members) or 2 * core < shown.cores:
            return None
        sentence = f"One community holds {size:,} of the {shown.members:,} actors that are in any"
        if self.rerun.model.preset == "paper":
            remedy = "the robust rules divide such a group"
            return Lead(f"{sentence}; {remedy}:", self.rerun.with_model({"--preset": "robust"}))
        finer = 2 * self.rerun.model.resolution
        if finer > _FINEST:
            return Lead(f"{sentence}.", None)
        remedy = "a higher resolution looks for its parts"
        return Lead(f"{sentence}; {remedy}:", self.rerun.with_model({"--resolution": f"{finer:g}"}))

    @cached_property
    def _auto_ttl(self) -> timedelta | None:
        return choose_ttl(self.stream).length if self.stream.span else None

    def _under(self, ttl: timedelta) -> list[str]:
        window = choose_window(self.stream, ttl).length
        flags = {"--ttl": format_duration(ttl), "--window": format_duration(window)}
        return self.rerun.with_model(flags)


def _day(instant: int) -> str:
    return to_datetime(instant).date().isoformat()


def _column(report: Report, part: str) -> str:
    """Return a column as a flag takes it: by its header if that is one word, else by number."""
    found = _COLUMN.match(report.facts.get(part, ""))
    return found["name"] or found["number"] if found else part
