"""The model over time: its clock, its windows, and when its cores are consolidated."""

from collections.abc import Iterator
from copy import copy
from dataclasses import replace
from typing import Self

import numpy as np

from cotiles.engine.checkpoint import Checkpoint
from cotiles.engine.closing import checkpoint_of, live_at
from cotiles.engine.communities import Communities
from cotiles.engine.consolidation.presets import consolidate
from cotiles.engine.identity import identify
from cotiles.engine.lifecycle import Ending, events_since, expired
from cotiles.engine.members import Changes, Members
from cotiles.engine.memory import Memory
from cotiles.engine.neighbourhood import Neighbourhood
from cotiles.engine.numbering import Numbering
from cotiles.engine.online.rules import Rules
from cotiles.engine.order import canonical
from cotiles.engine.past import WINDOWS_RECALLED, Past
from cotiles.engine.shortlists import CLOSES_RECALLED, RecalledClose
from cotiles.engine.snapshot import LiveGraph, Snapshot
from cotiles.engine.sparse import from_pairs
from cotiles.engine.state import Feed, Frozen, LiveState
from cotiles.errors import InputError
from cotiles.settings.model import ModelSettings
from cotiles.stream.interactions import ActorId, Interactions
from cotiles.stream.time import DAY, span_micros, to_datetime, to_micros

QUIET_WINDOWS = 50
"""After this many unchanged windows in a row, further unchanged ones are not reported."""
_STRETCH = 2048  # The fewest rows handed to the kernels at once.


class Model:
    """Follows a stream. The same interactions give the same result however they are batched."""

    def __init__(self, settings: ModelSettings) -> None:
        self.settings = settings
        self.clock: int | None = None
        """Everything up to and including this instant has been applied."""
        self.numbering = Numbering()
        """Translates the ids of communities in all snapshots and changes."""
        self.consolidations = 0
        """How often this model, or the one that it was copied from, has reviewed its cores."""
        self._ttl, self._window = span_micros(settings.ttl), span_micros(settings.window)
        self._rules = Rules(
            self._ttl,
            settings.preset == "robust",
            float(settings.alpha),
            settings.min_shared_labels,
        )
        self._state = LiveState(self._rules, Interactions.from_rows())
        self._last = Checkpoint()
        self._memory = Memory()
        self._past = Past()
        self._closes: tuple[RecalledClose, ...] = ()
        self._open(0)

    @classmethod
    def restore(
        cls, settings: ModelSettings, checkpoint: Checkpoint, interactions: Interactions
    ) -> Self:
        """The model as a window closed, given the interactions of the ttl before that.

        Should some have been deleted since, the roles that rested on them end at once.
        """
        model = cls(settings.model_copy(update={"start": to_datetime(checkpoint.start)}))
        model.clock = checkpoint.clock
        model._carry_on_from(checkpoint)
        model._memory = checkpoint.memory
        model._closes = tuple(map(RecalledClose, checkpoint.shortlists))
        model._open((checkpoint.clock + 1 - checkpoint.start) // model._window)
        model._state = LiveState(model._rules, live_at(checkpoint, interactions, model._ttl))
        frozen = model._state.freeze()
        model._state.adopt(frozen, checkpoint.communities_in(frozen.graph))
        model._changed = model._state.prune(checkpoint.clock + 1)
        return model

    def copy(self) -> Self:
        twin = copy(self)
        twin._state, twin._endings = self._state.copy(), self._endings.copy()
        return twin

    @property
    def live_interactions(self) -> int:
        return self._state.live_interactions

    @property
    def window_end(self) -> int:
        return self._origin + (self._index + 1) * self._window

    @property
    def next_id(self) -> int:
        """The engine's id for the next community that is born."""
        return self._state.next_id

    def feed(self, batch: Interactions, until: int | None = None) -> Iterator[Snapshot]:
        """Apply whole instants later than the clock, and move it to `until` or the last row.

        Yields each window as it closes. Rows before `start` count in the first window.
        """
        feed = Feed(canonical(batch))
        times = feed.batch.time
        if len(times):
            self._begin(int(times[0]))
            until = int(times[-1]) if until is None else max(until, int(times[-1]))
        if until is None or self.settings.start is None:
            return
        if self.clock is not None and until <= self.clock:
            return
        first = 0
        while True:
            if self._idle:
                self._skip_to(min(until, int(times[first]) if first < len(times) else until))
            first = self._apply(feed, first, min(until, self.window_end - 1))
            if until < self.window_end:
                return
            yield self._close()

    def feed_before(self, batch: Interactions, instant: int) -> Iterator[Snapshot]:
        """As `feed`, for rows before an instant that is still open, which can close a window."""
        yield from self.feed(batch, instant - 1)
        if self.clock is not None and self.window_end == instant and not self._idle:
            yield self._close()

    def snapshot(self) -> Snapshot:
        """The open window as it stands."""
        looked = self._look(self._state.freeze(), closed=False)
        return replace(self.numbering.of_snapshot(looked), closes=self._closes)

    def take_changes(self) -> Changes:
        """The actors whose edges or cores changed since the last call, and the latter's neighbours.

        A periphery also shifts when a community gains or loses a label; only a snapshot sees that.
        """
        slots, active, involved = self._state.take_changed(self._by_labels)
        actors = [self._state.actors.names[slot] for slot in slots.tolist()]
        before = self._last.primaries_of(actors)
        found, ids = self._state.memberships(slots, before, self._by_labels)
        memberships = found["actor"], ids, found["core"], found["primary"]
        return self.numbering.of_changes(Changes(actors, active, involved, *memberships))

    def neighbourhood(self, actors: list[ActorId]) -> Neighbourhood:
        """All that the outlier and misfit scores of these live actors are made from."""
        slots = np.array(self._state.actors.of(actors), np.int64)
        near = self._state.neighbourhood(slots, self._last.primaries_of, self._by_labels)
        return self.numbering.of_neighbourhood(near)

    def forget_changes(self) -> None:
        """As `take_changes`, for a caller that has no use for them."""
        self._state.take_changed(self._by_labels)

    @property
    def _origin(self) -> int:
        return to_micros(self.settings.start) if self.settings.start else 0

    @property
    def _by_labels(self) -> bool:
        return self._memory.record.by_labels

    @property
    def _idle(self) -> bool:
        return self._last.quiet >= QUIET_WINDOWS and not self._changed

    def _begin(self, earliest: int) -> None:
        if self.clock is not None and earliest <= self.clock:
            raise InputError(
                f"An interaction at {to_datetime(earliest).isoformat()} is not after the model's "
                f"clock, {to_datetime(self.clock).isoformat()}. Give interactions in time order."
            )
        if self.settings.start is None:
            midnight = to_datetime(earliest // DAY * DAY)
            self.settings = self.settings.model_copy(update={"start": midnight})

    def _carry_on_from(self, checkpoint: Checkpoint) -> None:
        """Take the past out of the checkpoint, which would otherwise hold on to an old copy."""
        self._past = Past(checkpoint.past)
        self._last = replace(checkpoint, past=Interactions.from_rows())

    def _open(self, index: int) -> None:
        self._index = index
        self._arrivals = self._self_loops = self._fresh = 0
        self._changed = False
        self._past_renewed_for: int | None = None
        self._endings: dict[int, Ending] = {}

    def _skip_to(self, instant: int) -> None:
        oldest = self._state.oldest
        next_change = instant if oldest is None else min(instant, oldest + self._ttl)
        self._index = max(self._index, (next_change - self._origin) // self._window)

    def _apply(self, feed: Feed, first: int, until: int) -> int:
        """Apply the rows from `first` and expiry, through `until`. Returns the next row."""
        batch, oldest = feed.batch, self._state.oldest
        last = int(np.searchsorted(batch.time, until, "right"))
        self._changed |= last > first or (oldest is not None and oldest + self._ttl <= until)
        arrived = ~batch.removal[first:last]
        loops = int((arrived & (batch.source[first:last] == batch.target[first:last])).sum())
        self._arrivals += int(arrived.sum()) - loops
        self._self_loops += loops
        self._keep_expiring(batch, first, last)
        while True:
            end, through = first + max(_STRETCH, self._state.live_edges // 8), until
            if end < last:
                through = int(batch.time[end])
            end = int(np.searchsorted(batch.time, through, "right"))
            applied, self._fresh, due = self._state.run(feed, first, end, self._fresh, through)
            first += applied
            self.clock = int(batch.time[first - 1]) if due else through
            if due:
                self._consolidate()
            elif self.clock == until:
                return first
            if not self._rules.robust and self._state.wasteful:
                frozen = self._state.freeze()
                self._state.adopt(frozen, self._living(frozen))

    def _keep_expiring(self, batch: Interactions, first: int, end: int) -> None:
        """Add to the past what will expire in the open window: live rows, and these new ones.

        The live rows are taken as the window begins. Taking each as it expires would cost every
        step some time, and make the effect of a removal depend on the batches.
        """
        if not self.settings.memory:
            return
        last_to_expire = self.window_end - 1 - self._ttl
        horizon = self.window_end - (WINDOWS_RECALLED + 1) * self._window
        if last_to_expire < horizon:
            return
        if self._past_renewed_for != self._index:
            expiring = self._state.interactions_between(horizon, last_to_expire)
            rows_per_window = self.live_interactions * self._window / self._ttl
            self._past = self._past.renewed(expiring, horizon, rows_per_window)
            self._past_renewed_for = self._index
        end = min(end, int(np.searchsorted(batch.time, last_to_expire, "right")))
        if first < end:
            self._past = self._past.extended(batch.take(slice(first, end)))

    def _living(self, frozen: Frozen) -> Communities:
        """The communities as they stand, after noting those of the last window that expired."""
        living, _, ended = self._state.communities(frozen)
        self._endings |= self._expiries(ended)
        return living

    def _expiries(self, ended: dict[int, int]) -> dict[int, Ending]:
        return {c: Ending(ended[c], expired=True) for c in self._last.ids.tolist() if c in ended}

    def _consolidate(self) -> Frozen:
        assert self.clock is not None
        frozen, last = self._state.freeze(), self._last
        graph, living = frozen.graph, self._living(frozen)
        self._refresh_memory(graph)
        groups, self._memory = consolidate(graph, living.groups, self._memory, self.settings)
        elders = last.communities_in(graph).without(expired(self._endings))
        communities = identify(groups, elders, living, self.clock)
        ended_now = Ending(self.clock, expired=False)
        gone = np.setdiff1d(last.ids, communities.ids).tolist()
        self._endings = {community: self._endings.get(community, ended_now) for community in gone}
        self._fresh = 0
        self.consolidations += 1
        return self._state.adopt(frozen, communities)

    def _refresh_memory(self, graph: LiveGraph) -> None:
        """Let the remembered ties fade until now, and add the live ones."""
        assert self.clock is not None
        if self._rules.robust and self.settings.memory:
            half_life = self.settings.memory * self._ttl
            self._memory = self._memory.refreshed(graph, self.clock, half_life)

    def _close(self) -> Snapshot:
        if self._changed:
            frozen = self._consolidate()
        else:
            frozen = self._state.freeze()
            self._refresh_memory(frozen.graph)  # Ties fade even while nothing happens.
        closed = self._look(frozen, closed=True)
        assert closed.checkpoint is not None
        self._carry_on_from(closed.checkpoint)
        self._open(self._index + 1)
        published = self.numbering.of_snapshot(closed)
        closes = (*self._closes, RecalledClose(published))
        self._closes = closes[-CLOSES_RECALLED:]
        return replace(published, closes=closes)

    def _look(self, frozen: Frozen, closed: bool) -> Snapshot:
        start = self.window_end - self._window
        clock = start if self.clock is None else self.clock
        graph, last = frozen.graph, self._last
        living, bags, ended = self._state.communities(frozen)
        earlier = last.members_in(graph)
        before = last.primaries_among(earlier, len(graph.actors))
        found, ids = self._state.memberships(frozen.actor_slots, before, self._by_labels)
        members = Members.of(found, ids, living.ids, last, earlier, start)
        queue = self._state.interactions(frozen)
        last_cores = last.cores_among(earlier, len(graph.actors))
        past = self._past.until(clock - self._ttl)
        checkpoint = None
        if closed:
            quiet = 0 if self._changed else last.quiet + 1
            checkpoint = checkpoint_of(clock, self._origin, quiet, queue, living, members)
            checkpoint = replace(checkpoint, memory=self._memory, past=past)
        return Snapshot(
            settings=self.settings,
            index=self._index,
            start=start,
            end=self.window_end,
            clock=clock,
            closed=closed,
            arrivals=self._arrivals,
            self_loops=self._self_loops,
            graph=graph,
            interactions=queue.take(~queue.removal) if queue.removal.any() else queue,
            past=past,
            memory=self._memory,
            community_ids=living.ids,
            born_at=living.born,
            community_labels=bags,
            topics=living.groups.topics,
            cores=living.groups.cores.T.tocsr(),
            members=from_pairs(members.actor, members.community, (len(before), len(living.ids))),
            since=members.since,
            primary=members.primaries(len(before)),
            events=events_since(
                last, last_cores, living, self._endings | self._expiries(ended), clock
            ),
            checkpoint=checkpoint,
        )


def replay(batch: Interactions, settings: ModelSettings) -> Iterator[Snapshot]:
    """Every closed window of a stream, then the open one."""
    model = Model(settings)
    yield from model.feed(batch)
    if model.clock is not None:
        yield model.snapshot()
