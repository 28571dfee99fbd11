"""The compiled state behind names: feeding it, freezing it, and replacing its cores."""

from collections.abc import Callable
from copy import copy
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from cotiles.compute.deferred import expect_rows
from cotiles.engine.amounts import tie_totals, tie_volumes
from cotiles.engine.communities import Communities, Groups
from cotiles.engine.neighbourhood import Neighbourhood
from cotiles.engine.online import membership, propagation, transfer
from cotiles.engine.online.bags import EMPTY
from cotiles.engine.online.graph import EDGES_CHANGED
from cotiles.engine.online.propagation import Rows
from cotiles.engine.online.rules import Rules
from cotiles.engine.online.strength import tie_strength
from cotiles.engine.queued_columns import QueuedColumns
from cotiles.engine.slots import Recoder, Slots
from cotiles.engine.snapshot import LiveGraph
from cotiles.engine.sparse import best_columns, from_pairs, inverse, row_of_entries, row_sizes
from cotiles.stream.interactions import Interactions, ranges, starts

_IDLE_SLOTS = 4096  # So few unused slots are never worth reclaiming.


class Frozen(NamedTuple):
    """The live graph, and the slot of each of its actors and labels."""

    graph: LiveGraph
    actor_slots: NDArray[np.int32]
    label_slots: NDArray[np.int32]


class Feed:
    """A batch in canonical order, handed out as slots a stretch at a time."""

    def __init__(self, batch: Interactions) -> None:
        expect_rows(len(batch))
        self.batch = batch
        self._actors, self._labels = Recoder(batch.actors), Recoder(batch.labels)

    def rows(self, first: int, end: int, actors: Slots, labels: Slots) -> Rows:
        batch = self.batch
        start = batch.label_start[first : end + 1]
        return Rows(
            self._actors(batch.source[first:end], actors),
            self._actors(batch.target[first:end], actors),
            batch.time[first:end].copy(),
            start - start[0],
            self._labels(batch.label_codes[start[0] : start[-1]], labels),
            batch.removal[first:end].copy(),
        )


class LiveState:
    """The live interactions and the cores, as the kernels hold them."""

    def __init__(self, rules: Rules, live: Interactions) -> None:
        """Start with no cores from `live`, in canonical order; `removal` marks its ended rows."""
        expect_rows(len(live))
        self._rules = rules
        self._optional: QueuedColumns
        self._load(live)
        none = np.zeros(0, np.int64)
        no_pairs = np.zeros((2, 0), np.int64)
        self._cores = transfer.load_cores(self._graph, none, none, no_pairs, no_pairs, 1)
        self._topic_of_label = none
        self._topics_when_taken = b""

    def copy(self) -> Self:
        twin = copy(self)
        twin.actors, twin.labels = self.actors.copy(), self.labels.copy()
        twin._graph, twin._cores = transfer.duplicate(self._graph, self._cores)
        return twin

    @property
    def live_interactions(self) -> int:
        return transfer.view(self._graph).live_interactions

    @property
    def live_edges(self) -> int:
        return transfer.view(self._graph).live_edges

    @property
    def oldest(self) -> int | None:
        """The time of the next interaction to expire."""
        queue, _, head, *_ = transfer.view(self._graph)
        return int(queue["time"][head]) if head < len(queue) else None

    def run(
        self, feed: Feed, first: int, end: int, fresh: int, until: int
    ) -> tuple[int, int, bool]:
        """See `propagation.run`."""
        rows = feed.rows(first, end, self.actors, self.labels)
        applied, fresh, due = propagation.run(
            self._graph, self._cores, self._rules, rows, len(self.actors), fresh, until
        )
        is_queued = ((rows.source != rows.target) & ~rows.removal)[:applied]
        optional = {
            name: values[first : first + applied][is_queued]
            for name, values in feed.batch.optional.items()
        }
        queue, _, head, *_ = transfer.view(self._graph)
        self._optional = self._optional.extended(int(is_queued.sum()), optional, len(queue) - head)
        return applied, fresh, due

    def prune(self, now: int) -> bool:
        return transfer.prune(self._graph, self._cores, now)

    def memberships(
        self, slots: NDArray, before: NDArray[np.int64], by_labels: bool
    ) -> tuple[NDArray, NDArray]:
        """`membership.memberships`, sorted, and the id of each one's community.

        With `by_labels`, an actor that borders on no core is placed by its labels.
        """
        topics = self._topic_of_label if by_labels else np.zeros(0, np.int64)
        amounts = self._live_amounts() if len(slots) else None
        volumes = tie_volumes(*amounts) if amounts else np.zeros(0)
        found = membership.memberships(
            self._graph, self._cores, self._rules, slots.astype(np.int64), before, volumes, topics
        )
        found = found[np.argsort(found["actor"].astype(np.int64) << 32 | found["community"])]
        return found, transfer.community_table(self._cores)["id"][found["community"]]

    def take_changed(self, by_labels: bool) -> tuple[NDArray, NDArray, NDArray]:
        """The slots of the actors that changed, with the `active` and `involved` of `Changes`.

        Where actors are placed `by_labels`, any of them may move when a topic changes or ends.
        """
        involved = transfer.view(self._graph).actors["changed"] & EDGES_CHANGED > 0
        changed, topics = membership.take_changed(self._graph), b""
        if by_labels:
            table = transfer.community_table(self._cores)
            topical = self._topic_of_label[self._topic_of_label >= 0]
            facts = self._topic_of_label, table["id"][topical], table["ended"][topical]
            topics = np.concatenate(facts).tobytes()
        if topics != self._topics_when_taken:
            changed[np.flatnonzero(self._active())] = True
        self._topics_when_taken = topics
        slots = np.flatnonzero(changed)
        return slots, self._active()[slots], involved[slots]

    def neighbourhood(
        self, slots: NDArray, primaries_of: Callable[[list], NDArray], by_labels: bool
    ) -> Neighbourhood:
        """Gather the neighbourhood of the live actors in these slots, without freezing the graph.

        Args:
            slots: The actors to score.
            primaries_of: Gives the id of the primary community that actors had in the last window.
            by_labels: As for `memberships`.
        """
        neighbours, actor_labels, roles, cores, bags = transfer.view_bags(self._graph, self._cores)
        table = transfer.community_table(self._cores)
        living = np.flatnonzero(cores[0]["held"][: len(table)])
        row, contact, edge = _entries(neighbours, slots)
        used, talk = _entries(actor_labels, slots), _entries(bags, living)
        people, names = self.actors.in_text_order(_mark(np.r_[slots, contact], len(self.actors)))
        is_used = _mark(np.r_[used[1], talk[1]], len(self.labels))
        label_slots, labels = self.labels.in_text_order(is_used)
        person, label = inverse(people, len(self.actors)), inverse(label_slots, len(self.labels))
        community = inverse(living, len(table))

        member, core, _ = _entries(roles, people)
        primary = np.full(len(people), -1, np.int32)
        # Most people are in just one core, which is their primary community whatever their ties.
        primary[member] = community[core]
        others = np.flatnonzero(roles[0]["held"][people] != 1)
        found, _ = self.memberships(people[others], primaries_of(names[others].tolist()), by_labels)
        found = found[found["primary"]]
        primary[others[found["actor"]]] = community[found["community"]]

        counts = transfer.view(self._graph).edges["live"][edge]
        amounts = self._live_amounts()
        volumes = tie_volumes(*amounts)[edge] if amounts else counts
        ties = row, person[contact], (len(slots), len(people))
        return Neighbourhood(
            adjacency=from_pairs(*ties, counts),
            strengths=from_pairs(*ties, tie_strength(volumes)),
            actor_labels=from_pairs(used[0], label[used[1]], (len(slots), len(labels)), used[2]),
            own_rows=person[slots],
            cores=from_pairs(member, community[core], (len(people), len(living))),
            primary=primary,
            community_ids=table["id"][living],
            community_labels=from_pairs(
                talk[0], label[talk[1]], (len(living), len(labels)), talk[2]
            ),
            labels=labels,
            is_labelled=bool(actor_labels[0]["held"].any()),
        )

    def freeze(self) -> Frozen:
        queue, _, _, edges, *_ = transfer.view(self._graph)
        on_edges, on_actors = transfer.graph_labels(self._graph)
        actor_slots, actors = self.actors.in_text_order(self._active())
        label_slots, labels = self.labels.in_text_order(_mark(on_edges[1], len(self.labels)))
        actor, label = (
            inverse(actor_slots, len(self.actors)),
            inverse(label_slots, len(self.labels)),
        )

        slots = np.flatnonzero(edges["live"])
        u, v = actor[edges["u"][slots]], actor[edges["v"][slots]]
        low, high = np.minimum(u, v), np.maximum(u, v)
        order = np.argsort(low.astype(np.int64) << 32 | high)
        slots, low, high = slots[order], low[order], high[order]
        n, m, counts = len(actors), len(slots), edges["live"][slots]
        # Lower neighbours first, so that each row comes out sorted.
        numbered = from_pairs(
            np.r_[high, low], np.r_[low, high], (n, n), np.tile(np.arange(m, dtype=np.int32), 2)
        )
        edge = inverse(slots, len(edges))
        amounts = self._live_amounts()
        graph = LiveGraph(
            actors=actors,
            labels=labels,
            ends=np.stack([low, high], axis=1),
            counts=counts,
            unlabelled=edges["unlabelled"][slots],
            latest=queue["time"][edges["last"][slots]],
            adjacency=csr_array((counts[numbered.data], numbered.indices, numbered.indptr), (n, n)),
            edge_of=numbered.data,
            edge_labels=_matrix(on_edges, edge, label, (m, len(labels))),
            actor_labels=_matrix(on_actors, actor, label, (n, len(labels))),
            volumes=tie_volumes(*amounts)[slots] if amounts else counts,
            amounts=tie_totals(*amounts)[slots] if amounts else None,
        )
        return Frozen(graph, actor_slots, label_slots)

    def communities(self, frozen: Frozen) -> tuple[Communities, csr_array, dict[int, int]]:
        """The living communities, their label bags, and when each of the others ended."""
        table = transfer.community_table(self._cores)
        roles, topics, bags, next_id = transfer.core_entries(self._cores)
        alive = _mark(roles[0], len(table))
        community = inverse(np.flatnonzero(alive), len(table))
        actor = inverse(frozen.actor_slots, len(self.actors))
        label = inverse(frozen.label_slots, len(self.labels))
        count, labels = int(alive.sum()), len(frozen.label_slots)
        groups = Groups(
            _matrix(roles, community, actor, (count, len(frozen.actor_slots))),
            _matrix(topics, community, label, (count, labels)),
        )
        return (
            Communities(groups, table["id"][alive], table["born"][alive], next_id),
            _matrix(bags, community, label, (count, labels)),
            dict(zip(table["id"][~alive].tolist(), table["ended"][~alive].tolist(), strict=True)),
        )

    def interactions(self, frozen: Frozen) -> Interactions:
        """The queue in the frozen graph's terms; `removal` marks the rows that a removal ended."""
        queue, queue_labels, head, edges, *_ = transfer.view(self._graph)
        rows = queue[head:]
        ended = rows["edge"] == 0
        counts = np.where(ended, 0, rows["label_count"])
        actor = inverse(frozen.actor_slots, len(self.actors) + 1)
        source = np.where(ended, -1, rows["source"])
        target = np.where(ended, -1, (edges["u"] ^ edges["v"])[rows["edge"]] ^ source)
        label = inverse(frozen.label_slots, len(self.labels))
        return Interactions(
            actors=frozen.graph.actors,
            labels=frozen.graph.labels,
            source=actor[source],
            target=actor[target],
            time=rows["time"].copy(),
            label_start=starts(counts),
            label_codes=label[queue_labels[ranges(rows["first_label"], counts)]],
            removal=ended,
            **self._optional.latest(len(rows)),
        )

    def interactions_between(self, first: int, last: int) -> Interactions:
        """The live interactions from one instant to another, inclusive, coded by their slots."""
        queue, queue_labels, head, edges, *_ = transfer.view(self._graph)
        queued = queue[head:]
        is_wanted = (queued["edge"] > 0) & (first <= queued["time"]) & (queued["time"] <= last)
        rows = queued[is_wanted]
        optional = self._optional.latest(len(queued))
        return Interactions(
            actors=np.array(self.actors.names, object),
            labels=np.array(self.labels.names, object),
            source=rows["source"],
            target=(edges["u"] ^ edges["v"])[rows["edge"]] ^ rows["source"],
            time=rows["time"],
            label_start=starts(rows["label_count"]),
            label_codes=queue_labels[ranges(rows["first_label"], rows["label_count"])],
            removal=np.zeros(len(rows), bool),
            **{name: values[is_wanted] for name, values in optional.items()},
        )

    @property
    def wasteful(self) -> bool:
        """Whether most slots belong to actors, labels or communities that are gone."""
        slots = len(self.actors) + len(self.labels) + len(transfer.community_table(self._cores))
        return slots > 2 * self._needed + _IDLE_SLOTS

    def adopt(self, frozen: Frozen, communities: Communities) -> Frozen:
        """Replace the cores, and reclaim unused slots if they are many."""
        graph = frozen.graph
        self._needed = len(graph.actors) + len(graph.labels) + len(communities.ids)
        if self.wasteful:
            self._load(self.interactions(frozen))
            frozen = Frozen(graph, _all_slots(self.actors), _all_slots(self.labels))
        cores, topics = communities.groups
        self._cores = transfer.load_cores(
            self._graph,
            communities.ids,
            communities.born,
            np.array([row_of_entries(cores), frozen.actor_slots[cores.indices]], np.int64),
            np.array([row_of_entries(topics), frozen.label_slots[topics.indices]], np.int64),
            communities.next_id,
        )
        self._topic_of_label = np.full(len(self.labels) if topics.nnz else 0, -1, np.int64)
        if topics.nnz:
            # Where several communities have a label in their topic, the largest takes it.
            sizes = topics.multiply(row_sizes(cores)[:, None])
            self._topic_of_label[frozen.label_slots] = best_columns(sizes.T.tocsr())
        return frozen

    def _load(self, live: Interactions) -> None:
        self.actors, self.labels = Slots(live.actors.tolist()), Slots(live.labels.tolist())
        self._needed = len(self.actors) + len(self.labels)
        rows = Rows(
            live.source, live.target, live.time, live.label_start, live.label_codes, live.removal
        )
        self._graph = transfer.load_graph(rows, len(self.actors))
        self._optional = QueuedColumns().extended(len(live), live.optional, len(live))

    def _live_amounts(self) -> tuple[NDArray[np.int32], NDArray[np.float64], int] | None:
        """Each live interaction's edge slot and amount, and the number of slots, if any has one."""
        queue, _, head, edges, *_ = transfer.view(self._graph)
        amount = self._optional.latest(len(queue) - head).get("amount")
        if amount is None:
            return None
        edge = queue["edge"][head:]
        edge, amount = edge[edge > 0], amount[edge > 0]
        return None if np.isnan(amount).all() else (edge, amount, len(edges))

    def _active(self) -> NDArray[np.bool_]:
        return transfer.view(self._graph).neighbour_rows["held"] > 0


def _all_slots(slots: Slots) -> NDArray[np.int32]:
    return np.arange(len(slots), dtype=np.int32)


def _mark(slots: NDArray, length: int) -> NDArray[np.bool_]:
    marked = np.zeros(length, bool)
    marked[slots] = True
    return marked


def _entries(bags: tuple[NDArray, NDArray], slots: NDArray) -> tuple[NDArray, NDArray, NDArray]:
    """The entries of some rows of a `Bags`: each one's position in `slots`, its key and value."""
    heads = bags[0][slots]
    cells = bags[1].take(ranges(heads["first"], heads["capacity"]))
    is_filled = cells["key"] != EMPTY
    position = np.repeat(np.arange(len(slots)), heads["held"])
    return position, cells["key"][is_filled], cells["value"][is_filled]


def _matrix(entries: NDArray, row: NDArray, column: NDArray, shape: tuple[int, int]) -> csr_array:
    """Entries of a `Bags`, renumbered; those whose row or column has no number are left out."""
    rows, columns = row[entries[0]], column[entries[1]]
    kept = (rows >= 0) & (columns >= 0)
    return from_pairs(rows[kept], columns[kept], shape, entries[2][kept])
