"""Makes the memberships and communities in the graph equal to the model's, writing what differs.

It compares with what the graph holds, read once and then remembered, and never with what the last
run meant to write. So it also completes a write-back that was interrupted.
"""

from collections.abc import Collection
from itertools import chain, compress, islice

from cotiles.engine.members import Changes
from cotiles.engine.model import Model
from cotiles.engine.snapshot import Snapshot
from cotiles.store.locking.writer import Writer
from cotiles.store.reading.results import StoredActor, actor_pages
from cotiles.store.reading.state import Mark
from cotiles.store.store import Store
from cotiles.store.times import epoch
from cotiles.store.writeback import communities, packing
from cotiles.store.writeback.communities import Row
from cotiles.store.writeback.history import living_at
from cotiles.store.writeback.packing import PackedMemberships
from cotiles.store.writeback.rescoring import Rescorer
from cotiles.store.writeback.scores import ActorRow, Values, WrittenScores, write_actors
from cotiles.stream.interactions import ActorId

_WORTH_READING = 20_000
"""A consolidation touches every actor and changes few, and reading one costs less than writing."""
_MOST_MOVED_AT_ONCE = 5000
"""If a tick moves more bystanders than this, as a consolidation can, they wait in a queue."""
_MOVES_IN_A_TICK = 2000
"""So many of those that wait are written by each tick of a service."""


class WriteBack:
    """Remembers the memberships, communities and scores that one model has in the graph.

    Args:
        store: The model's store.
        spreads_moves: Whether a tick that moves many actors may leave most of them to later ones.
    """

    def __init__(self, store: Store, *, spreads_moves: bool) -> None:
        self._store = store
        self._spreads_moves = spreads_moves
        self.forget_everything()

    def forget_everything(self) -> None:
        """Read the graph again before the next write-back, since someone may have edited it."""
        self.scores = WrittenScores()
        self._rescorer = Rescorer(self._store)
        self._actors: dict[ActorId, PackedMemberships | None] = {}
        """The active actors' memberships, with None where the graph's cannot be right."""
        self._waiting: dict[ActorId, PackedMemberships] = {}
        """The memberships that the model has given to actors, and that are yet to be written."""
        self._knows_all_actors = False
        self._communities: dict[int, Row] = {}
        self._living: set[int] = set()
        self.has_compared_everything = False
        """Whether what it remembers has been compared with the model, and not only read."""

    @property
    def has_waiting_moves(self) -> bool:
        """Whether earlier ticks have left memberships for later ones to write."""
        return bool(self._waiting)

    def wrote_actors(self, actors: list[StoredActor], *, is_scored: bool) -> bool:
        """Whether these nodes still hold what was written to them.

        Args:
            actors: A page of the graph's actors.
            is_scored: No scoring is due, so an actor without any result is an edit too.
        """
        return all(self._wrote(actor, is_scored=is_scored) for actor in actors)

    def wrote_communities(self, ids: range, stored: list[Row]) -> bool:
        """Whether the communities that were described in this range of ids are still as written."""
        found = {row["id"]: _as_written(row) for row in stored}
        described = (community for community in ids if community in self._communities)
        return all(found.get(community) == self._communities[community] for community in described)

    def is_active(self, actor: ActorId) -> bool:
        """Tell whether the actor is known to be active in the graph."""
        return actor in self._actors

    def forget_communities(self) -> None:
        """Describe all communities again next time, because something else has written them.

        None need be announced again, since taking a window back revives those that ended in it.
        """
        self._communities = {}

    def forget_last_scoring(self) -> None:
        """Let the next tick read the names and the mean that a scoring has just written."""
        self._rescorer = Rescorer(self._store)

    def changes(self, writer: Writer, model: Model, clock: int, start: int) -> list[ActorId]:
        """Write the memberships and scores of the actors that changed, at a cost that follows them.

        Args:
            writer: Sends the writes.
            model: Knows which actors it has touched since the last write-back.
            clock: The model's clock.
            start: The instant at which the open window began.

        Returns:
            The actors that were written.
        """
        changes = model.take_changes()
        changed, inactive = self._compare(changes, start)
        involved = dict.fromkeys(compress(changes.actors, changes.active & changes.involved))
        bystanders = [actor for actor in changed if actor not in involved]
        if len(bystanders) > _MOST_MOVED_AT_ONCE:
            self._waiting |= {actor: changed.pop(actor) for actor in bystanders}
        rescored = list(dict.fromkeys(chain(involved, changed)))
        due = list(islice(self._waiting, _MOVES_IN_A_TICK if self._spreads_moves else None))
        changed |= {actor: self._waiting.pop(actor) for actor in due}

        self._announce(writer, set(changes.community.tolist()) - self._living)
        # Neo4j writes these links while we score. Those of a new actor wait for its scores.
        known = {actor: held for actor, held in changed.items() if self.is_active(actor)}
        writer.send_rows("store/actors/link", self._link_rows(known), start=epoch(start))

        scores = self.scores.note_rescored(self._rescorer.score(model, rescored))
        return self._send_actors(writer, changed, scores, inactive, clock, start, linked=known)

    def everything(self, writer: Writer, snapshot: Snapshot | None, closed: Mark) -> list[ActorId]:
        """Compare every membership and community with a snapshot, and write those that differ.

        Args:
            writer: Sends the writes.
            snapshot: The open window, or None if the graph has no interaction at all.
            closed: The last checkpoint.

        Returns:
            The actors that were written.
        """
        living = communities.living(snapshot) if snapshot else {}
        ends = communities.endings(snapshot) if snapshot else {}
        ended = communities.ended(ends, living_at(self._store, closed)) if ends else []
        rows = {row["id"]: row for row in (*living.values(), *ended)}
        changed = {one for one, row in rows.items() if row != self._communities.get(one)}
        self._communities = dict(rows)
        self._living = set(living)
        self.has_compared_everything = True
        self._waiting = {}
        self.scores.note_snapshot()

        # A community is written before any actor names it, and ended after its members have left.
        communities.write_communities(writer, [rows[one] for one in living if one in changed])
        written = self._all_actors(writer, snapshot)
        communities.write_communities(writer, [rows[one] for one in ends if one in changed])
        writer.send(
            "store/communities/settle",
            ids=list(rows),
            lineage=communities.lineage(snapshot) if snapshot else [],
            after=epoch(closed.clock),
        )
        return written

    def _compare(
        self, changes: Changes, start: int
    ) -> tuple[dict[ActorId, PackedMemberships], list[ActorId]]:
        """Return the memberships that differ from the graph's, and who has become inactive.

        They take the place of any that were waiting for these actors.
        """
        if len(changes.actors) > _WORTH_READING:
            self._know_all_actors()
        knows_all = self._knows_all_actors
        before = [self._waiting.pop(one, self._actors.get(one, b"")) for one in changes.actors]
        now = packing.after(changes, before, start if knows_all else None)
        changed = {}
        inactive = []
        for actor, is_active, held in zip(changes.actors, changes.active, now, strict=True):
            if not is_active:
                if self.is_active(actor) or not knows_all:
                    inactive.append(actor)
            elif held != self._actors.get(actor):
                changed[actor] = held
        return changed, inactive

    def _announce(self, writer: Writer, ids: set[int]) -> None:
        """Give new communities a bare node for members to link to. A scoring describes them."""
        writer.send_rows("store/communities/announce", sorted(ids))
        self._living |= ids
        for community in ids:
            self._communities.pop(community, None)

    def _wrote(self, actor: StoredActor, *, is_scored: bool) -> bool:
        if not self.is_active(actor.id):
            if actor.is_blank:
                return not is_scored
            return actor.is_inactive or not actor.was_written_by_us
        held = packing.of_graph(actor.memberships, actor.links)
        return held == self._actors[actor.id] and self.scores.wrote(actor)

    def _know_all_actors(self) -> None:
        if not self._knows_all_actors:
            self._read_actors()
            self._knows_all_actors = True

    def _all_actors(self, writer: Writer, snapshot: Snapshot | None) -> list[ActorId]:
        is_first = not (self._knows_all_actors or self._store.value("store/actors/any_written"))
        if is_first:
            # Every actor is about to be written, so what it holds now need not be read.
            self._actors = {}
            self._knows_all_actors = True
        self._know_all_actors()
        damaged = [actor for actor, held in self._actors.items() if held is None]
        writer.send_rows("store/actors/drop_double_links", damaged)
        # An actor that has no result yet must get one, if only that it is inactive.
        ids = self._store.value("store/actors/unmarked")
        unmarked = [actor for actor in ids if type(actor) in (str, int)]
        self._distrust(unmarked)
        if not snapshot:
            return self._send_actors(writer, {}, {}, list(self._actors), None, None)

        actors = snapshot.graph.actors.tolist()
        now = dict(zip(actors, packing.of_snapshot(snapshot), strict=True))
        changed = {actor: held for actor, held in now.items() if held != self._actors.get(actor)}
        inactive = [actor for actor in self._actors if actor not in now]
        clock, start = snapshot.clock, snapshot.start
        return self._send_actors(writer, changed, {}, inactive, clock, start, is_first=is_first)

    def _send_actors(
        self,
        writer: Writer,
        changed: dict[ActorId, PackedMemberships],
        scores: dict[ActorId, Values],
        inactive: list[ActorId],
        clock: int | None,
        start: int | None,
        *,
        is_first: bool = False,
        linked: Collection[ActorId] = (),
    ) -> list[ActorId]:
        """Queue the writes for these actors, but for the links of those that are `linked` already.

        With `is_first`, none of them has a link yet.
        """
        rows = [
            ActorRow(actor, packing.values_of(held), scores.get(actor))
            for actor, held in changed.items()
        ]
        rows += [
            ActorRow(actor, None, now) for actor, now in scores.items() if actor not in changed
        ]
        unlinked = {actor: held for actor, held in changed.items() if actor not in linked}
        links = self._link_rows(unlinked | dict.fromkeys(inactive, b""))
        self._actors.update(changed)
        for actor in inactive:
            self._actors.pop(actor, None)
        self.scores.forget(inactive)
        at = None if clock is None else epoch(clock)
        opened = None if start is None else epoch(start)
        write_actors(writer, rows, at)
        writer.send_halves("store/actors/deactivate", inactive, at=at)
        if is_first:
            created = [(actor, wanted) for actor, wanted, _ in links if wanted]
            writer.send_halves("store/actors/create_links", created)
        else:
            # Two transactions that delete links to the same communities can deadlock each other.
            writer.send_rows("store/actors/link", links, start=opened)
        return [*(row.id for row in rows), *inactive]

    def _link_rows(self, wanted: dict[ActorId, PackedMemberships]) -> list[tuple]:
        """Return the rows of link.cypher, but for those who are known to have just these links."""
        rows = []
        for actor, now in wanted.items():
            before = self._actors.get(actor, b"" if self._knows_all_actors else None)
            added, kept, has_lost = packing.links_since(before or b"", now)
            if before is None or added or has_lost:
                rows.append((actor, added, kept))
        return rows

    def _distrust(self, actors: Collection[ActorId]) -> None:
        """Make sure that these actors are written, whatever the model says of them."""
        self._actors |= dict.fromkeys(actors)
        self.scores.forget(actors)

    def _read_actors(self) -> None:
        self._actors = {}
        inactive = set()
        self.scores = WrittenScores()
        for actor in chain.from_iterable(actor_pages(self._store, reads_ahead=True)):
            if actor.is_inactive:
                inactive.add(actor.id)
            elif actor.was_written_by_us:
                held = packing.of_graph(actor.memberships, actor.links)
                # Nodes that share an id are one actor, and must all get its values.
                is_consistent = self._actors.get(actor.id, held) == held
                self._actors[actor.id] = held if is_consistent else None
                self.scores.remember(actor)
        partly_inactive = inactive & self._actors.keys()
        self._distrust(partly_inactive)


def _as_written(stored: Row) -> Row | None:
    """Turn a row of verify/communities.cypher into the row that would have written it."""
    is_living = stored["endedAt"] is None
    if stored["active"] is not is_living:
        return None
    values = dict(zip(communities.VALUES, stored["values"], strict=True))
    row = {"id": stored["id"], "values": values, "bornAt": stored["bornAt"]}
    return row if is_living else row | {"endedAt": stored["endedAt"]}
