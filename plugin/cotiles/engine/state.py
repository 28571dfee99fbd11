"""The compiled state behind names: feeding it, freezing it, and replacing its cores."""

from collections.abc import Callable
from copy import copy
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from cotiles.compute.deferred import expect_rows
from cotiles.compute.threads import map_at_once
from cotiles.engine.amounts import tie_totals, tie_volumes
from cotiles.engine.communities import Communities, Groups
from cotiles.engine.neighbourhood import Neighbourhood
from cotiles.engine.online import membership, propagation, transfer
from cotiles.engine.online.graph import EDGES_CHANGED
from cotiles.engine.online.matrices import as_matrix, keys_in
from cotiles.engine.online.propagation import Rows
from cotiles.engine.online.rules import Rules
from cotiles.engine.online.strength import tie_strength
from cotiles.engine.queued_columns import QueuedColumns
from cotiles.engine.slots import Recoder, Slots
from cotiles.engine.snapshot import LiveGraph
from cotiles.engine.sparse import best_columns, inverse, refilled, row_of_entries, row_sizes
from cotiles.stream.interactions import Interactions, ranges, starts

_IDLE_SLOTS = 4096  # So few unused slots are never worth reclaiming.
_ACTORS_PER_THREAD = 20_000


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
        slots = slots.astype(np.int64)

        def from_actor(first: int) -> NDArray:
            some = slice(first, first + _ACTORS_PER_THREAD)
            found = membership.memberships(
                self._graph, self._cores, self._rules, slots[some], before[some], volumes, topics
            )
            found["actor"] += first
            keys = found["actor"].astype(np.int64) << 32 | found["community"]
            return found.take(np.argsort(keys, kind="stable"))  # They are nearly in order already.

        firsts = range(0, max(len(slots), 1), _ACTORS_PER_THREAD)
        found = np.concatenate(map_at_once(from_actor, firsts))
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
        bags = transfer.view_bags(self._graph, self._cores)
        table, living = transfer.community_table(self._cores), self._living()
        is_near = keys_in(bags.neighbours, slots, len(self.actors))
        is_near[slots] = True
        people, names = self.actors.in_text_order(is_near)
        is_used = keys_in(bags.actor_labels, slots, len(self.labels))
        is_used |= keys_in(bags.community_labels, living, len(self.labels))
        label_slots, labels = self.labels.in_text_order(is_used)
        person, label = inverse(people, len(self.actors)), inverse(label_slots, len(self.labels))
        community = inverse(living, len(table))

        cores = as_matrix(bags.cores_of_actors, people, community, len(living))
        primary = np.full(len(people), -1, np.int32)
        # Most people are in just one core, which is their primary community whatever their ties.
        primary[row_of_entries(cores)] = cores.indices
        others = np.flatnonzero(row_sizes(cores) != 1)
        found, _ = self.memberships(people[others], primaries_of(names[others].tolist()), by_labels)
        found = found[found["primary"]]
        primary[others[found["actor"]]] = community[found["community"]]

        edge_slots = as_matrix(bags.neighbours, slots, person, len(people))
        counts = transfer.view(self._graph).edges["live"][edge_slots.data]
        amounts = self._live_amounts()
        volumes = tie_volumes(*amounts)[edge_slots.data] if amounts else counts
        return Neighbourhood(
            adjacency=refilled(edge_slots, counts),
            strengths=refilled(edge_slots, tie_strength(volumes)),
            actor_labels=as_matrix(bags.actor_labels, slots, label, len(labels)),
            own_rows=person[slots],
            cores=cores,
            primary=primary,
            community_ids=table["id"][living],
            community_labels=as_matrix(bags.community_labels, living, label, len(labels)),
            labels=labels,
            is_labelled=bool(bags.actor_labels.rows["held"].any()),
        )

    def freeze(self) -> Frozen:
        queue, _, _, all_edges, *_ = transfer.view(self._graph)
        bags, is_active = transfer.view_bags(self._graph, self._cores), self._active()
        actor_slots, actors = self.actors.in_text_order(is_active)
        is_used = keys_in(bags.actor_labels, np.flatnonzero(is_active), len(self.labels))
        label_slots, labels = self.labels.in_text_order(is_used)
        actor = inverse(actor_slots, len(self.actors))
        label = inverse(label_slots, len(self.labels))

        edge_slots = as_matrix(bags.neighbours, actor_slots, actor, len(actors))
        one, other = row_of_entries(edge_slots), edge_slots.indices
        upward = np.flatnonzero(one < other)
        slots = edge_slots.data.take(upward)
        edge_of = inverse(slots, len(all_edges)).take(edge_slots.data)
        edges = all_edges.take(slots)
        counts, amounts = edges["live"].copy(), self._live_amounts()
        graph = LiveGraph(
            actors=actors,
            labels=labels,
            ends=np.stack([one.take(upward), other.take(upward)], axis=1),
            counts=counts,
            unlabelled=edges["unlabelled"].copy(),
            latest=queue["time"][edges["last"]],
            adjacency=refilled(edge_slots, counts.take(edge_of)),
            edge_of=edge_of,
            edge_labels=as_matrix(bags.edge_labels, slots, label, len(labels)),
            actor_labels=as_matrix(bags.actor_labels, actor_slots, label, len(labels)),
            volumes=tie_volumes(*amounts)[slots] if amounts else counts,
            amounts=tie_totals(*amounts)[slots] if amounts else None,
        )
        return Frozen(graph, actor_slots, label_slots)

    @property
    def next_id(self) -> int:
        """The id of the next community that is born."""
        return transfer.next_community_id(self._cores)

    def communities(self, frozen: Frozen) -> tuple[Communities, csr_array, dict[int, int]]:
        """The living communities, their label bags, and when each of the others ended."""
        bags = transfer.view_bags(self._graph, self._cores)
        table, living = transfer.community_table(self._cores), self._living()
        actor = inverse(frozen.actor_slots, len(self.actors))
        label = inverse(frozen.label_slots, len(self.labels))
        actors, labels = len(frozen.actor_slots), len(frozen.label_slots)
        groups = Groups(
            as_matrix(bags.core_actors, living, actor, actors),
            as_matrix(bags.topics, living, label, labels),
        )
        gone = np.delete(table, living)
        return (
            Communities(groups, table["id"][living], table["born"][living], self.next_id),
            as_matrix(bags.community_labels, living, label, labels),
            dict(zip(gone["id"].tolist(), gone["ended"].tolist(), strict=True)),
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
        rows = queued.compress(is_wanted)
        optional = self._optional.latest(len(queued))
        return Interactions(
            actors=np.fromiter(self.actors.names, object),
            labels=np.fromiter(self.labels.names, object),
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

    def _living(self) -> NDArray[np.intp]:
        """The slots of the communities that have a core."""
        return np.flatnonzero(transfer.view_bags(self._graph, self._cores).core_actors.rows["held"])


def _all_slots(slots: Slots) -> NDArray[np.int32]:
    return np.arange(len(slots), dtype=np.int32)
