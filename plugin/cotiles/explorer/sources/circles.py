"""An ego's circles. Finding them is slow and is remembered; filters and summaries are instant."""

import threading
from functools import lru_cache

from cotiles.errors import InputError
from cotiles.explorer import records
from cotiles.explorer.requests import FindCircles
from cotiles.explorer.sources.graph import GraphResults
from cotiles.methods.amen import summary
from cotiles.methods.amen.attributes import Attributes
from cotiles.methods.amen.ego import EgoNetwork
from cotiles.methods.amen.extraction import Circle, extract
from cotiles.methods.amen.graph import AttributedGraph
from cotiles.queries.past import version_at
from cotiles.store.past.store import PastStore
from cotiles.store.reading.snapshots import snapshot_at
from cotiles.store.store import Store
from cotiles.stream.interactions import ActorId
from cotiles.stream.time import to_datetime

_CIRCLES = 12
"""More than would pay for themselves, since the user is here to choose among them."""
_MOST_CONTACTS = 1500
_ONE_AT_A_TIME = threading.Lock()
"""So that a dragged slider or a second visitor waits for the work, and does not repeat it."""


def circles_view(results: GraphResults, request: FindCircles) -> records.CirclesView:
    ego = results.actor(request)
    # Not the revision: a running service moves the clock every few seconds.
    scoring: tuple = (results.state.generation, results.state.scored_clock)
    store, at = results.store, None
    if isinstance(store, PastStore):
        # The caches hold on to their keys, and a store of the past is large.
        store, at = store.present, results.clock
        scoring = version_at(store, at)
    with _ONE_AT_A_TIME:
        found, contacts = _circles(store, at, scoring, ego.id)
        clock = _live_graph(store, at, scoring)[2]
    numbered = dict(enumerate(found, start=1))
    passing = {n: circle for n, circle in numbered.items() if _passes(circle, request)}
    points = summary.layout(found)
    return records.CirclesView(
        ego=ego,
        contacts=contacts,
        clock=to_datetime(clock),
        foci=sorted({name for circle in found for name in circle.assessment.focus if name}),
        found=len(found),
        circles=[_record(n, circle, *points[n - 1]) for n, circle in passing.items()],
        summary=_measure(passing, contacts, _summarise(passing, contacts, request)),
        picked=_measure(passing, contacts, [n for n in passing if n in request.pick]),
    )


@lru_cache(maxsize=1)
def _live_graph(
    store: Store, at: int | None, _scoring: tuple
) -> tuple[AttributedGraph, dict[ActorId, int], int]:
    snapshot = snapshot_at(store, at)
    live = snapshot.graph
    attributes = Attributes.from_labels(live.labels, live.actor_labels)
    graph = AttributedGraph.of(live.actors, live.adjacency, attributes)
    return graph, live.position, snapshot.clock


@lru_cache(maxsize=32)
def _circles(
    store: Store, at: int | None, scoring: tuple, ego: ActorId
) -> tuple[list[Circle], int]:
    """With the number of the ego's contacts."""
    graph, position, _ = _live_graph(store, at, scoring)
    if ego not in position:
        return [], 0
    contacts = len(graph.neighbours(position[ego]))
    if contacts > _MOST_CONTACTS:
        raise InputError(
            f"{ego!r} has {contacts:,} contacts, and a page waits for the circles of at most "
            f"{_MOST_CONTACTS:,}. Find them with `cotiles circles`."
        )
    return extract(EgoNetwork.of(graph, position[ego]), count=_CIRCLES), contacts


def _passes(circle: Circle, request: FindCircles) -> bool:
    return (
        len(circle.members) >= request.min_size
        and circle.assessment.normality >= request.min_normality
        and (not request.focus or not set(request.focus).isdisjoint(circle.assessment.focus))
    )


def _summarise(circles: dict[int, Circle], contacts: int, request: FindCircles) -> list[int]:
    weights = summary.Criteria(request.normality, request.coverage, request.diversity)
    weights = weights if any(weights) else summary.Criteria()
    chosen = summary.summarise(list(circles.values()), contacts, request.count, weights).chosen
    return [list(circles)[place] for place in chosen]


def _measure(
    circles: dict[int, Circle], contacts: int, numbers: list[int]
) -> records.CircleSelection:
    places = [list(circles).index(number) for number in numbers]
    quality = summary.quality_of(list(circles.values()), contacts, places)
    return records.CircleSelection(circles=numbers, **quality._asdict())


def _record(number: int, circle: Circle, x: float, y: float) -> records.EgoCircle:
    assessment = circle.assessment
    return records.EgoCircle(
        number=number,
        members=list(circle.members),
        normality=assessment.normality,
        internal=assessment.internal,
        external=assessment.external,
        focus=list(filter(None, assessment.focus)),
        x=x,
        y=y,
    )
