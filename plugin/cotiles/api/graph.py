"""What `cotiles.connect()` returns."""

import operator
from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import asdict
from functools import wraps
from typing import TYPE_CHECKING, Any, Concatenate, ParamSpec, Self, TypeVar

import pandas as pd

from cotiles.analyses.registry import METHODS
from cotiles.analyses.source import GraphSource
from cotiles.pipeline import forgetting
from cotiles.pipeline.outcome import Outcome
from cotiles.pipeline.processor import Processor
from cotiles.queries import explanation, rankings
from cotiles.queries.ad_hoc import run_query
from cotiles.queries.frames import to_frame
from cotiles.settings.connection import ConnectionSettings
from cotiles.settings.input import InputSettings
from cotiles.settings.mapping import MappingSettings
from cotiles.settings.model import ModelSettings
from cotiles.settings.processing import ProcessingSettings
from cotiles.settings.sources import load, take
from cotiles.store import loading
from cotiles.store.loads.clashes import LoadOptions
from cotiles.store.store import Store, open_store
from cotiles.store.upkeep import unloading
from cotiles.stream.interactions import ActorId

if TYPE_CHECKING:
    from cotiles.analyses.active import api as active_api
    from cotiles.analyses.anomalies import api as anomalies_api
    from cotiles.analyses.circles import api as circles_api
    from cotiles.analyses.forecast import api as forecast_api
    from cotiles.analyses.scan import api as scan_api

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")


def _as_method(
    on_graph: Callable[Concatenate[GraphSource, _Arguments], _Result],
) -> Callable[Concatenate["Graph", _Arguments], _Result]:
    """Turn a function that takes a source first into a method of `Graph`."""

    @wraps(on_graph)
    def method(self: "Graph", /, *values: _Arguments.args, **named: _Arguments.kwargs) -> _Result:
        return on_graph(self._source(), *values, **named)

    return method


class Graph:
    """A model in a Neo4j database. Close it, or use it in a `with` block."""

    def __init__(self, store: Store) -> None:
        self._store = store
        self._settings: dict[str, Any] = {}
        self._resources = ExitStack()

    def write(
        self,
        data: Any,
        *,
        replace: bool = False,
        keep_both: bool = False,
        adopt: bool = False,
        **settings: Any,
    ) -> int:
        """Add interactions, and return how many the graph did not have already.

        `data` is a DataFrame, a path or anything else that `cotiles.detect` takes, and `settings`
        say how to read it. Nothing is written if a row is bad.

        Rows that match the graph's in ends and time but not in labels raise an `InputError`, and
        nothing is written. With `replace`, those that an earlier load wrote take the new labels,
        and count in the result. With `keep_both`, they are added as different interactions.
        `adopt` records that an earlier cotiles loaded this data, so that its rows can be replaced
        or unloaded.
        """
        batches = loading.read_for(self._store, data, load(InputSettings, **settings))
        options = LoadOptions(replace=replace, keep_both=keep_both, adopt=adopt)
        loaded = loading.load(self._store, batches, options=options)
        return loaded.added + loaded.replaced

    def loads(self) -> pd.DataFrame:
        """A row for each load that added to the graph, the oldest first, as `cotiles unload` lists.

        `load` is its number, and `interactions` how many of those that it wrote are still there.
        """
        return pd.DataFrame(unloading.list_loads(self._store), columns=unloading.LIST_COLUMNS)

    def unload(self, *loads: int, dry_run: bool = False) -> dict[str, int]:
        """Take back the loads with these numbers, without asking. Call `process` afterwards.

        This deletes the interactions that they wrote, and the actors that loads made and nothing
        uses any more. It returns how many `interactions` and `actors` went, or with `dry_run`
        would go. A number that `loads` does not list raises an `InputError`.
        """
        act = unloading.plan_unloading if dry_run else unloading.unload
        done = act(self._store, [operator.index(number) for number in loads])
        return {"interactions": done.interactions, "actors": done.actors}

    def process(self, **settings: Any) -> Outcome:
        """Bring every property up to date, as `cotiles run` does.

        The graph remembers the model's settings, such as `ttl="60d"`, from the first time.
        """
        with Processor(self._store, *_model_and_processing(self._settings | settings)) as processor:
            return processor.process()

    def forget(self, *actors: ActorId) -> pd.DataFrame:
        """Delete actors with all their relationships, and erase their ids from every model.

        It does not ask first, and cannot be undone. It works beside a service, the other
        communities keep their ids, and it is safe to interrupt and to repeat.

        Args:
            *actors: The ids exactly as they are stored: `7` is not `"7"`.

        Returns:
            A row for each `id`, with how many `nodes` and `interactions` were deleted, and the
            application's other `relationships` by type. An id that no node has gives 0 nodes.

        Raises:
            InputError: One of them cannot be an id in this graph. Nothing was deleted.
        """
        found = forgetting.footprints(self._store, actors)
        forgetting.forget(self._store, [footprint.id for footprint in found])
        return pd.DataFrame(map(asdict, found))

    # `_add_methods` adds these below. Type checkers and editors cannot follow it.
    if TYPE_CHECKING:
        scan = _as_method(scan_api.on_graph)
        active = _as_method(active_api.on_graph)
        circles = _as_method(circles_api.on_graph)
        anomalies = _as_method(anomalies_api.on_graph)
        forecast = _as_method(forecast_api.on_graph)

    def _source(self) -> GraphSource:
        return GraphSource(self._store, _model_and_processing(self._settings)[0])

    def outliers(
        self,
        limit: int | None = 20,
        *,
        by: str = "misfitScore",
        community: int | None = None,
        label: str | None = None,
        min_degree: int | None = None,
        max_degree: int | None = None,
    ) -> pd.DataFrame:
        """The actors that fit in least, with their scores and the reason. None asks for all.

        `by` may also be `outlierScore`, the paper's, or `dropoutRisk`. The filters keep the
        members of a community, those with a label among their `topLabels`, or a range of degrees.
        """
        filters = rankings.Filters(community, label, min_degree, max_degree)
        return to_frame(rankings.rank_outliers(self._store, limit, by, filters))

    def communities(
        self, limit: int | None = None, *, label: str | None = None, ended: bool = False
    ) -> pd.DataFrame:
        """The living communities, the largest first, and with `ended` the others too."""
        return to_frame(rankings.rank_communities(self._store, limit, label=label, ended=ended))

    def explain(self, actor: str | int, *, limit: int | None = 10) -> dict[str, Any]:
        """The parts of an actor's scores, their history, and up to `limit` of its interactions."""
        return explanation.explain(self._store, actor, limit)

    def query(self, query: str, /, **parameters: Any) -> pd.DataFrame:
        """Run Cypher, which may write, or a query of the library by its name."""
        return to_frame(run_query(self._store, query, parameters, write=True))

    def close(self) -> None:
        """Let go of the connection. A driver that you passed in stays open."""
        self._resources.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *failure: object) -> None:
        self.close()


def _add_methods() -> None:
    """Give `Graph` a method for each of the further methods, under that one's name."""
    for name, registered in METHODS.items():
        method = _as_method(registered.module("api").on_graph)
        method.__name__, method.__qualname__ = name, f"Graph.{name}"
        setattr(Graph, name, method)


_add_methods()


def connect(uri: str | None = None, *, driver: Any = None, **settings: Any) -> Graph:
    """Open the graph at `uri` or `NEO4J_URI`, or else the managed local one.

    `driver` is a `neo4j.Driver` or a `py2neo.Graph` of yours to use instead. `settings` are those
    of the connection, the mapping, the model and its processing, such as `password`, `prefix`,
    `actor_labels` or `ttl`. Any that you leave out come from the environment and `cotiles.toml`.
    """
    connection = load(ConnectionSettings, uri=uri, **take(settings, ConnectionSettings))
    mapping = load(MappingSettings, **take(settings, MappingSettings))
    _model_and_processing(settings)  # A wrong one is refused before a server is started.
    with ExitStack() as stack:
        graph = Graph(stack.enter_context(open_store(connection, mapping, driver=driver)))
        graph._settings, graph._resources = settings, stack.pop_all()
    return graph


def _model_and_processing(settings: dict[str, Any]) -> tuple[ModelSettings, ProcessingSettings]:
    rest = dict(settings)
    processing = load(ProcessingSettings, **take(rest, ProcessingSettings))
    return load(ModelSettings, **rest), processing
