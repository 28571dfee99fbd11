"""Finds edits that no count reveals, by reading back the interactions and the results.

The interactions are compared with the tallies of what was applied, and the present results with
what the writer remembers. The results of closed windows could only be derived again by a replay, so
they are compared with the checksums that an earlier verification left. Nothing is written here.
"""

from collections.abc import Generator, Iterable, Iterator
from hashlib import blake2b
from itertools import chain, pairwise
from typing import Any, NamedTuple, Protocol

from cotiles.compute.threads import alongside
from cotiles.settings.model import ModelSettings
from cotiles.store.reading.interactions import StreamReader
from cotiles.store.reading.pruning import history_changes, may_replay_from_the_start
from cotiles.store.reading.results import actor_pages
from cotiles.store.reading.rows import Tally
from cotiles.store.reading.state import ORIGIN, Mark, Progress, StoredState, replayable
from cotiles.store.store import Store
from cotiles.store.times import EARLIEST, epoch
from cotiles.store.writeback.memberships import WriteBack
from cotiles.stream.time import SECOND, now, span_micros

FRESH_MINUTES = 10
"""For this long after a verification, its results are taken to hold without another look."""

_PAGE_INTERACTIONS = 10_000
_PAGE_NODES = 2000
# Costs are counted in the time that it takes to read one interaction.
_COST_OF_A_QUERY = 100
_COST_OF_A_NODE = 4
_SCORES_PER_COST = 4
_MODULUS = 2**63


class FoundEdit(NamedTuple):
    """Something in the graph that is not as it was applied or written."""

    replay_after: int | None
    """The last instant that is unaffected, or None if only the present results were edited."""


REWRITE_RESULTS = FoundEdit(replay_after=None)
"""A change that a scoring mends, with no replay."""

Work = Iterator[int | FoundEdit]
"""Yields the cost of each page that it reads, and each change that it finds."""


class VerifiedModel(Protocol):
    """The record of a model, which may move on between two pages of a verification."""

    @property
    def progress(self) -> Progress: ...

    @property
    def checkpoints(self) -> list[Mark]: ...


class Verification:
    """One pass over a model's graph, which can be spread over many steps.

    Args:
        store: The model's store.
        subject: The ledger of the model's writer, or a state that was read from the graph.
        settings: The model's settings.
        copies: Marks between the checkpoints, which narrow down where a change lies.
    """

    def __init__(
        self,
        store: Store,
        subject: VerifiedModel,
        settings: ModelSettings,
        copies: Iterable[Mark] = (),
    ) -> None:
        self._store = store
        self._subject = subject
        self._ttl = span_micros(settings.ttl)
        progress = subject.progress
        head = [] if progress.clock is None else [Mark(progress.clock, progress.tally)]
        marks = chain([ORIGIN], subject.checkpoints, copies, head)
        self._tallies = dict(sorted((mark.clock, mark.tally) for mark in marks))
        self._checksums: dict[str, str] = {}
        self._results_checksum: int | None = None

    def of_history(self) -> Work:
        """Read the closed results first, since a replay of the interactions would rewrite some."""
        yield from self._closed_results()
        yield from self._interactions()

    def of_present_results(self, writeback: WriteBack | None = None) -> Work:
        """Read the actors, and the communities that can still change.

        Args:
            writeback: Knows what was written. Without it, only an earlier checksum can tell,
                and nothing may be written until the work is done.
        """
        before = self._subject.progress
        total = 0
        for actors in actor_pages(self._store, reads_ahead=writeback is None):
            total += _checksum(map(tuple, actors))
            is_scored = self._subject.progress.scored
            if writeback and not writeback.wrote_actors(actors, is_scored=is_scored):
                yield REWRITE_RESULTS
            yield _COST_OF_A_QUERY + _COST_OF_A_NODE * len(actors)
        for ids in self._community_pages():
            communities, lineage = self._read_communities(ids, settled=False)
            total += _checksum([*communities, *lineage])
            if writeback and not writeback.wrote_communities(ids, communities):
                yield REWRITE_RESULTS
            yield _COST_OF_A_QUERY + _COST_OF_A_NODE * len(communities)

        # The pages add up to one state only if no scoring lay between them.
        after = self._subject.progress
        if before.scored and after.scored and before.scorings == after.scorings:
            if after.results_checksum in (None, total % _MODULUS):
                self._results_checksum = total % _MODULUS
            else:
                yield REWRITE_RESULTS

    def skip_after(self, mark: Mark) -> None:
        """Leave out the interactions after this mark, because a replay is reading them afresh."""
        if mark.clock < max(self._tallies):
            earlier = {clock: tally for clock, tally in self._tallies.items() if clock < mark.clock}
            self._tallies = earlier | {mark.clock: mark.tally}

    def record(self) -> dict[str, Any]:
        """The fields of `Progress` that a finished pass leaves for `status` and for the next."""
        return {
            "verified_at": now(),
            **history_changes(self._store, self._subject.progress),
            "checksums": tuple(f"{key}={value}" for key, value in self._checksums.items()),
            "results_checksum": self._results_checksum,
        }

    def record_of_new_results(self) -> dict[str, Any]:
        """Read only the results, which have just been written, and return their `record`."""
        # Neo4j adds up the closed windows' scores while we hash the actors.
        with alongside(lambda: list(self._closed_results())) as wait_for_closed:
            self.checksum_of_new_results()
            wait_for_closed()
        return self.record()

    def checksum_of_new_results(self) -> int | None:
        """Read only the present results, which have just been written, and return their sum."""
        list(self.of_present_results())
        return self._results_checksum

    @property
    def _oldest(self) -> Mark:
        return replayable(self._subject.checkpoints)[0]

    @property
    def _last(self) -> Mark:
        return (self._subject.checkpoints or [ORIGIN])[-1]

    def _closed_results(self) -> Work:
        """Read all that only a checksum can vouch for."""
        yield from self._windows_and_communities()
        yield from self._scores_of_windows()
        if self._oldest is not ORIGIN and not may_replay_from_the_start(self._store):
            yield from self._interactions_before_the_history()

    def _interactions(self) -> Work:
        """Compare each span between two marks with its tally, the oldest first."""
        start = EARLIEST
        while later := [clock for clock in self._tallies if clock > start]:
            end = later[0]
            is_done = yield from self._span(start, end)
            if is_done:
                start = end

    def _span(self, start: int, end: int) -> Generator[int | FoundEdit, None, bool]:
        """Compare one span. Return False if a replay has moved its end, so it is to be redone."""
        if not self._can_replay_after(start):
            return True
        applied = self._tallies[end].minus(self._tallies[start])
        found = Tally()
        for page in StreamReader(self._store).tallies(start, end, _PAGE_INTERACTIONS):
            found = found.plus(page)
            yield _COST_OF_A_QUERY + page.rows
            if end not in self._tallies:
                return False
        # A row that came and went again leaves the tally equal, but the model may have taken it in.
        was_disturbed = start == EARLIEST and self._subject.progress.too_old > 0
        if (found != applied or was_disturbed) and self._can_replay_after(start):
            yield FoundEdit(start)
        return True

    def _can_replay_after(self, instant: int) -> bool:
        return instant >= self._oldest.clock or may_replay_from_the_start(self._store)

    def _interactions_before_the_history(self) -> Work:
        """Read those that were live at the oldest checkpoint. No replay reads older ones."""
        end = self._oldest.clock
        found = Tally()
        start = max(end - self._ttl, EARLIEST)
        for page in StreamReader(self._store).tallies(start, end, _PAGE_INTERACTIONS):
            found = found.plus(page)
            yield _COST_OF_A_QUERY + page.rows
        if end == self._oldest.clock:  # Otherwise expiry may have deleted some while we read.
            yield from self._compare(f"live at {end}", [tuple(found)], EARLIEST)

    def _windows_and_communities(self) -> Work:
        for first in range(0, self._closed_windows, _PAGE_NODES):
            end = min(first + _PAGE_NODES, self._closed_windows)
            rows = self._store.read("store/verify/windows", first=first, end=end)
            yield from self._compare(self._key(f"windows {first} to {end}"), rows, EARLIEST)
            yield _COST_OF_A_QUERY + _COST_OF_A_NODE * len(rows)
        for ids in self._community_pages():
            communities, lineage = self._read_communities(ids, settled=True)
            key = self._key(f"communities from {ids.start} at {self._last.clock}")
            yield from self._compare(key, [*communities, *lineage], EARLIEST)
            yield _COST_OF_A_QUERY + _COST_OF_A_NODE * len(communities)

    def _scores_of_windows(self) -> Work:
        for previous, scored in pairwise(replayable(self._subject.checkpoints)):
            rows = self._store.read("store/verify/scored", window=scored.window)
            # The oldest kept window has lost its scores, and one that is no longer kept has too.
            if scored in self._subject.checkpoints[-(self._subject.progress.history or 1) :]:
                key = self._key(f"scores of {scored.window}")
                listed = self._store.read("store/verify/window_communities", window=scored.window)
                yield from self._compare(key, [*rows, *listed], previous.clock)
            yield _COST_OF_A_QUERY + rows[0]["rows"] // _SCORES_PER_COST

    @property
    def _closed_windows(self) -> int:
        return 0 if self._last.window is None else self._last.window + 1

    def _community_pages(self) -> Iterator[range]:
        """The first range of ids, and each later one that holds a community."""
        first: int | None = 0
        while first is not None:
            ids = range(first, first + _PAGE_NODES)
            yield ids
            following = self._store.value("store/verify/next_community", first=ids.stop)
            first = None if following is None else int(following) // _PAGE_NODES * _PAGE_NODES

    def _read_communities(self, ids: range, *, settled: bool) -> tuple[list[dict], list[dict]]:
        page = {"first": ids.start, "end": ids.stop, "closed": epoch(self._last.clock)}
        return (
            self._store.read("store/verify/communities", **page, settled=settled),
            self._store.read("store/verify/lineage", **page, settled=settled),
        )

    def _key(self, name: str) -> str:
        """Name a checksum so that it lapses when a replay writes the closed windows again."""
        return f"{name} after {self._subject.progress.rewrites} rewrites"

    def _compare(self, key: str, rows: Iterable[object], replay_after: int) -> Work:
        """Record the checksum of some rows, and yield an edit if the last pass had another."""
        earlier = dict(entry.split("=") for entry in self._subject.progress.checksums)
        found = str(_checksum(rows))
        self._checksums[key] = found
        if earlier.get(key, found) != found:
            yield FoundEdit(replay_after)


def changes_in(work: Work) -> Iterator[FoundEdit]:
    """Do all the work at once, and yield only what it finds."""
    return (found for found in work if isinstance(found, FoundEdit))


def is_intact(store: Store, state: StoredState) -> bool:
    """Whether all is as it was when it was last verified. This reads the whole graph."""
    if state.settings is None or state.progress.results_checksum is None:
        return False
    verification = Verification(store, state, state.settings)
    work = chain(verification.of_history(), verification.of_present_results())
    return next(changes_in(work), None) is None


def is_freshly_verified(progress: Progress, minutes: int = FRESH_MINUTES) -> bool:
    """Whether a verification ended within so many minutes before now."""
    verified = progress.verified_at
    return verified is not None and now() - verified < minutes * 60 * SECOND


def _checksum(rows: Iterable[object]) -> int:
    """Return a number that is the same for any order of the rows, and in any process."""
    digests = (blake2b(repr(row).encode(), digest_size=8).digest() for row in rows)
    return sum(map(int.from_bytes, digests)) % _MODULUS
