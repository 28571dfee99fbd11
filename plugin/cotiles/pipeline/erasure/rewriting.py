"""Computes the kept history again without the departed actors, under the ids that users know.

The old checkpoints stay until one transaction replaces them all. So after an interruption the work
starts again from the same place, and still knows the ids to carry over.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import reduce
from typing import Any

from cotiles.attention.assessment import checkpoint_to_store
from cotiles.engine.checkpoint import Checkpoint
from cotiles.engine.model import Model
from cotiles.engine.numbering import Likeness, Numbering, Roster, carry_over, roster_of
from cotiles.pipeline.erasure.mentions import Departed
from cotiles.pipeline.erasure.names import described_without
from cotiles.settings.model import ModelSettings
from cotiles.store.locking.fence import Fence
from cotiles.store.locking.writer import writing
from cotiles.store.reading.interactions import StreamReader
from cotiles.store.reading.pruning import may_replay_from_the_start
from cotiles.store.reading.replay import Closed, Replay, read_checkpoint
from cotiles.store.reading.rows import Tally
from cotiles.store.reading.state import ORIGIN, Mark, Progress, StoredState, read_state, replayable
from cotiles.store.store import Store
from cotiles.store.times import EARLIEST
from cotiles.store.writeback import communities
from cotiles.store.writeback.communities import Living
from cotiles.store.writeback.history import Closing, living_at, take_back
from cotiles.stream.time import span_micros, to_datetime


@dataclass(frozen=True)
class _Base:
    """The oldest kept checkpoint, from which the rest follows. It has the engine's own ids."""

    mark: Mark
    checkpoint: Checkpoint
    living: Living


@dataclass(frozen=True)
class _History:
    """The kept history as it is without the departed, under the engine's own ids."""

    base: _Base
    windows: list[Closed]
    replay: Replay
    is_whole: bool
    """It was replayed from the first interaction, so none is left out for being too old."""


def rewrite_history(lease: Fence, departed: Departed) -> None:
    """Replace the kept windows and their checkpoints, and end the erasure that is under way.

    The actors' own properties are left to the next scoring.
    """
    store = lease.store
    state = read_state(store)
    assert state is not None
    if state.settings is None or state.clock is None:
        lease.write("store/model/set", values={"erasing": None, "actors": 0})
        return
    former = Numbering.from_json((store.model_node() or {}).get("numbering"))
    history = _replayed(store, state, state.settings, former, departed)
    numbering = carry_over(
        _moments(store, state, former, history),
        used=store.value("store/forget/community_ids"),
        undecided=range(history.base.checkpoint.next_id, history.replay.model.next_id),
    )
    checkpoints = _write_windows(lease, history, numbering, state.progress.history or 1)
    values = _progress(store, state.progress, history).stored()
    values |= {"erasing": None, "numbering": numbering.to_json()}
    lease.write("store/model/save", values=values, kept=[], checkpoints=checkpoints)


def _replayed(
    store: Store, state: StoredState, settings: ModelSettings, former: Numbering, departed: Departed
) -> _History:
    """Start at the oldest checkpoint, unless the departed shaped it and it can be made anew."""
    mark = replayable(state.checkpoints)[0]
    progress = state.progress
    reader = StreamReader(store)
    if mark.window is None:
        replay = Replay(Model(settings), Tally())
        windows = list(_follow(replay, reader, progress))
        return _History(_Base(ORIGIN, Checkpoint(), {}), windows, replay, is_whole=True)

    stored = _checkpoint_at(store, mark)
    is_untouched = (
        departed.ids.isdisjoint(stored.named_actors)
        and not progress.too_old
        and reader.count(EARLIEST, mark.clock) == mark.tally.rows
    )
    if not is_untouched and may_replay_from_the_start(store):
        same_windows = settings.model_copy(update={"start": to_datetime(stored.start)})
        if history := _replayed_from_the_start(reader, same_windows, progress, mark):
            return history
        # Otherwise the rolling check would find the tally wrong, and replay under other ids.
        mark = mark._replace(tally=_tally_up_to(reader, mark.clock))

    live = reader.rows(mark.clock - span_micros(settings.ttl), mark.clock).interactions
    # A label that others' interactions carry is a topic like any other, whomever it spells.
    checkpoint = stored.without(departed.ids, departed.labels.difference(live.labels))
    living = _described_without(departed, stored, living_at(store, mark), former)
    base = _Base(mark, checkpoint, living)
    replay = Replay(Model.restore(settings, checkpoint, live), mark.tally)
    return _History(base, list(_follow(replay, reader, progress)), replay, is_whole=False)


def _replayed_from_the_start(
    reader: StreamReader, settings: ModelSettings, progress: Progress, oldest: Mark
) -> _History | None:
    """Replay all that is left, or return None if it no longer closes the oldest kept window."""
    replay = Replay(Model(settings), Tally())
    closed = _follow(replay, reader, progress)
    windows = [window for window in closed if window.snapshot.clock >= oldest.clock]
    if not windows or windows[0].snapshot.index != oldest.window:
        return None
    (snapshot, tally), *later = windows
    checkpoint = checkpoint_to_store(snapshot)
    base = _Base(oldest._replace(tally=tally), checkpoint, communities.living(snapshot))
    return _History(base, later, replay, is_whole=True)


def _tally_up_to(reader: StreamReader, instant: int) -> Tally:
    pages = reader.pages(EARLIEST, instant)
    return reduce(Tally.plus, (page.rows.tally(EARLIEST, instant) for page in pages), Tally())


def _described_without(
    departed: Departed, stored: Checkpoint, living: Living, former: Numbering
) -> Living:
    """The rows of a stored checkpoint's communities, by the engine's ids."""
    rows = {}
    for community in stored.ids.tolist():
        row = living[former.published(community)]
        values = row["values"]
        described = described_without(departed, row["id"], values["name"], values["labels"])
        rows[community] = row | {"values": values | described}
    return rows


def _follow(replay: Replay, reader: StreamReader, progress: Progress) -> Iterator[Closed]:
    """Go as far as the model had come. An event clock stops at the last remaining row."""
    assert progress.clock is not None
    yield from replay.follow(reader, progress.clock)
    if progress.on_wall:
        yield from replay.wait_until(progress.clock)


def _moments(
    store: Store, state: StoredState, former: Numbering, history: _History
) -> Iterator[tuple[Roster, Roster]]:
    """The published and the new communities of the present, and then of each window before."""
    model = history.replay.model
    base = history.base
    if model.clock is not None:
        yield _present_roster(store), roster_of(model.snapshot())
    marks = {mark.window: mark for mark in state.checkpoints}
    for snapshot, _ in reversed(history.windows):
        mark = marks.get(snapshot.index)
        yield _stored_roster(store, mark, former) if mark else {}, roster_of(snapshot)
    if base.mark.window is not None:
        new = _roster(base.checkpoint, base.living, Numbering())
        yield _stored_roster(store, base.mark, former), new


def _present_roster(store: Store) -> Roster:
    """The open window has no checkpoint, but the graph holds its memberships."""
    return {
        row["id"]: Likeness(
            frozenset(actor for actor in row["core"] if type(actor) in (str, int)),
            frozenset(row["labels"]),
        )
        for row in store.read("store/forget/cores")
    }


def _stored_roster(store: Store, mark: Mark, former: Numbering) -> Roster:
    return _roster(_checkpoint_at(store, mark), living_at(store, mark), former)


def _roster(checkpoint: Checkpoint, living: Living, numbering: Numbering) -> Roster:
    roster = {}
    for community, core in checkpoint.cores_by_id().items():
        published = numbering.published(community)
        roster[published] = Likeness(core, frozenset(living[published]["values"]["labels"]))
    return roster


def _checkpoint_at(store: Store, mark: Mark) -> Checkpoint:
    assert mark.window is not None
    return Checkpoint.from_bytes(bytes(read_checkpoint(store, mark.window, "model")))


def _write_windows(
    lease: Fence, history: _History, numbering: Numbering, kept: int
) -> list[dict[str, Any]]:
    """Replace the windows after the base, and return the checkpoints to save."""
    base = history.base
    living = {
        numbering.published(community): row | {"id": numbering.published(community)}
        for community, row in base.living.items()
    }
    take_back(lease, base.mark)
    with writing(lease) as writer:
        closing = Closing(lease.store, writer, base.mark, kept, living)
        for snapshot, tally in history.windows:
            closing.add(Closed(numbering.of_snapshot(snapshot), tally))
        checkpoints = closing.finish()
    if base.mark.window is None or len(checkpoints) > kept:
        return checkpoints
    oldest = {
        "window": base.mark.window,
        "clock": base.mark.clock,
        "tally": list(base.mark.tally),
        "model": base.checkpoint.to_bytes(),
        "communities": communities.pack(living),
    }
    return [oldest, *checkpoints]


def _progress(store: Store, before: Progress, history: _History) -> Progress:
    """Return the progress after the rewriting. The next step works out the other fields."""
    replay = history.replay
    oldest = history.base.mark
    drift = StreamReader(store).count(EARLIEST, oldest.clock) - oldest.tally.rows
    # The departed's own interactions are no news, but others' that came too late still are.
    too_old = 0 if history.is_whole else before.too_old + max(drift - before.drift, 0)
    changes = {
        "clock": replay.model.clock,
        "tally": replay.tally,
        "latest": replay.latest,
        "drift": drift,
        "too_old": too_old,
        "actors": store.value("store/actors/count"),
        "scored": False,
        "rewrites": before.rewrites + 1,
        "checksums": (),
        "results_checksum": None,
    }
    return before.model_copy(update=changes)
