"""Says in the user's words how an actor has changed.

The numbers count interactions as they stand in the data, so that a reader can check them.
"""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cotiles.attention.conduct import Conduct
from cotiles.display.words import counted, spelled_amount
from cotiles.engine.snapshot import Snapshot
from cotiles.stream.time import DAY, SECOND

_WORTH_ADDING = np.log(10)  # A second aspect is named if the odds against it are ten to one.
_HOUR = 3600 * SECOND
_HOURS = 8  # A change of hours is told by the stretch of this length that gained the most.
_FLEETING = 10  # A contact is brief if so many of its length would fit into a window.
_LEAST_RISE = 0.2  # A share that has risen by less is not worth a mention.
_FEWEST_DAYS = 3  # On fewer days than this, hours are no habit.


class _Periods(NamedTuple):
    """One actor's entries in the conduct, and the words for the length of the recent period."""

    conduct: Conduct
    snapshot: Snapshot
    place: int
    before: NDArray[np.intp]
    now: NDArray[np.intp]

    @property
    def earlier_span(self) -> str:
        return spelled_span(int(self.conduct.earlier_spans[self.place]))


def describe_change(
    conduct: Conduct, snapshot: Snapshot, place: int, oddities: dict[str, float]
) -> str:
    """Name the one or two aspects in which an actor has changed the most.

    Args:
        conduct: The conduct of all judged actors.
        snapshot: The snapshot that it was gathered from.
        place: The actor's position in `conduct.judged`.
        oddities: For each aspect, the log odds against an unchanged actor looking as odd in it.
    """
    periods = _Periods(conduct, snapshot, place, *conduct.entries_of(place))
    clauses: list[str] = []
    for aspect in sorted(oddities, key=oddities.__getitem__, reverse=True):
        if len(clauses) == 2 or (clauses and oddities[aspect] < _WORTH_ADDING):
            break
        clause = _CLAUSES[aspect](periods)
        if clause and clause not in clauses:
            clauses.append(clause)
    return f"in the last {spelled_span(conduct.recent_span)} " + ", and ".join(clauses)


def _contacts(periods: _Periods) -> str:
    contact = periods.conduct.contact
    before, now = contact[periods.before], contact[periods.now]
    distinct = np.unique(now)
    new = int(np.isin(distinct, before, invert=True).sum())
    if 2 * new >= len(distinct) and _keeps_contacts(periods):
        which = (
            "its one contact"
            if len(distinct) == 1
            else f"{new:,} of its {len(distinct):,} contacts"
        )
        verb = "was" if new == 1 else "were"
        earlier = f"{len(np.unique(before)):,} in the {periods.earlier_span} before"
        return f"{which} {verb} new, after {earlier}"
    # One who only wrote to everyone has not become this actor's contact.
    conduct = periods.conduct
    is_personal = 2 * conduct.personal_weight[periods.now] >= conduct.weight[periods.now]
    risen = _most_risen(before, now[is_personal], len(before), len(now))
    if risen is None:
        return ""
    (name,) = periods.snapshot.names.of_actors([periods.conduct.rows.actors[risen]])
    return _shift(f"with {name}", before == risen, now == risen)


def _keeps_contacts(periods: _Periods) -> bool:
    """Whether at least half of the earlier contacts lasted. If not, new ones are usual for it."""
    contact, time = periods.conduct.contact[periods.before], periods.conduct.time[periods.before]
    _, first = np.unique(contact, return_index=True)
    _, last_from_end = np.unique(contact[::-1], return_index=True)
    lasted = time[::-1][last_from_end] - time[first]
    return bool(np.mean(lasted >= periods.conduct.recent_span / _FLEETING) >= 0.5)


def _communities(periods: _Periods) -> str:
    conduct, snapshot = periods.conduct, periods.snapshot
    homes = conduct.homes
    before, now = homes[conduct.contact[periods.before]], homes[conduct.contact[periods.now]]
    # The communities of former contacts that are no longer live are unknown.
    before, now = before[before >= 0], now[now >= 0]
    risen = _most_risen(before, now, len(before), len(now))
    if risen is None:
        return ""
    what = f"with community {snapshot.community_ids[risen]}"
    return _shift(what, before == risen, now == risen, "interactions with members of communities")


def _labels(periods: _Periods) -> str:
    conduct = periods.conduct
    before, now = (conduct.rows.take(conduct.row[part]) for part in (periods.before, periods.now))
    risen = _most_risen(before.label_codes, now.label_codes, len(before), len(now))
    if risen is None:
        return ""
    (name,) = periods.snapshot.names.of_labels_in_prose([conduct.rows.labels[risen]])
    have_before, have_now = (
        np.arange(len(rows)) < (rows.label_codes == risen).sum() for rows in (before, now)
    )
    return _shift(f"about {name}", have_before, have_now)


def _direction(periods: _Periods) -> str:
    before, now = periods.conduct.sent[periods.before], periods.conduct.sent[periods.now]
    if now.mean() > before.mean():
        return _shift("outgoing", before, now)
    return _shift("incoming", ~before, ~now)


def _hours(periods: _Periods, sent: bool) -> str:
    before, now = (_days_by_stretch(periods, part, sent) for part in (periods.before, periods.now))
    if min(len(before), len(now)) < _FEWEST_DAYS:
        return ""
    gain = now.mean(axis=0) - before.mean(axis=0)
    opening = int(np.argmax(gain))
    days_before, days_now = before[:, opening].sum(), now[:, opening].sum()
    if gain[opening] <= 0 or days_now < _FEWEST_DAYS:
        return ""
    verb = "sent" if sent else "received"
    return (
        f"it {verb} mostly between {opening:02}:00 and {(opening + _HOURS) % 24:02}:00 UTC on "
        f"{days_now:,} of {len(now):,} days, against {days_before:,} of {len(before):,} before"
    )


def _days_by_stretch(periods: _Periods, entries: NDArray[np.intp], sent: bool) -> NDArray[np.bool_]:
    """For each day of sending or receiving, mark the stretches that hold most of its occasions."""
    conduct = periods.conduct
    hours = np.unique(conduct.time[entries[conduct.sent[entries] == sent]]) // _HOUR
    _, firsts, occasions = np.unique(hours // 24, return_index=True, return_counts=True)
    is_inside = (hours[:, None] - np.arange(24)) % 24 < _HOURS
    return 2 * np.add.reduceat(is_inside, firsts, dtype=int) > occasions[:, None]


def _volume(periods: _Periods) -> str:
    now, before = counted(len(periods.now), "interaction"), f"{len(periods.before):,}"
    # It is the occasions that were compared, and one mail to twenty people is one of them.
    occasions_now = len(np.unique(periods.conduct.time[periods.now]))
    occasions_before = len(np.unique(periods.conduct.time[periods.before]))
    if occasions_now + occasions_before < len(periods.now) + len(periods.before):
        now += f" on {counted(occasions_now, 'occasion')}"
        before += f" on {occasions_before:,}"
    return f"it had {now}, against {before} in the {periods.earlier_span} before"


def _amounts(periods: _Periods) -> str:
    amounts = (periods.conduct.amount[part] for part in (periods.before, periods.now))
    before, now = (part[~np.isnan(part)] for part in amounts)
    if not len(before) or not len(now):
        return ""
    median_before, median_now = (spelled_amount(float(np.median(part))) for part in (before, now))
    if median_before == median_now:
        return ""
    return f"its median amount was {median_now}, against {median_before} before"


def _most_risen(before: NDArray, now: NDArray, total_before: int, total_now: int) -> int | None:
    """Find the code whose share has risen the most, or None if either period has no code."""
    if not len(before) or not len(now):
        return None
    codes, places = np.unique(np.concatenate([before, now]), return_inverse=True)
    counts_before = np.bincount(places[: len(before)], minlength=len(codes))
    counts_now = np.bincount(places[len(before) :], minlength=len(codes))
    return int(codes[np.argmax(counts_now / total_now - counts_before / total_before)])


def _shift(what: str, before: NDArray, now: NDArray, whole: str = "interactions") -> str:
    """Say that a share has risen, given which interactions count. Say nothing of a slight rise."""
    if now.mean() < before.mean() + _LEAST_RISE:
        return ""
    verb = "was" if now.sum() == 1 else "were"
    share = f"{now.sum():,} of its {len(now):,} {whole}"
    return f"{share} {verb} {what}, against {before.sum():,} of {len(before):,} before"


def spelled_span(span: int) -> str:
    """Spell a length of time in days, or in a smaller unit if it is short, rounded up."""
    for noun, unit in (("day", DAY), ("hour", _HOUR), ("minute", 60 * SECOND)):
        if span >= 3 * unit or span % unit == 0:
            return counted(-(-span // unit), noun).removeprefix("1 ")
    return counted(-(-span // SECOND), "second").removeprefix("1 ")


_CLAUSES: dict[str, Callable[[_Periods], str]] = {
    "contacts": _contacts,
    "mix of contacts": _contacts,
    "communities": _communities,
    "labels": _labels,
    "direction": _direction,
    "hours of sending": partial(_hours, sent=True),
    "hours of receiving": partial(_hours, sent=False),
    "volume": _volume,
    "amounts": _amounts,
}
