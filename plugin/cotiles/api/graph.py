"""What `cotiles.connect()` returns."""

import inspect
import operator
from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import asdict
from functools import wraps
from typing import TYPE_CHECKING, Any, Concatenate, ParamSpec, Self, TypeVar

import pandas as pd

from cotiles.analyses.registry import METHODS
from cotiles.analyses.source import GraphSource
from cotiles.attention.quality import measure_learning
from cotiles.pipeline import forgetting
from cotiles.pipeline.naming import remember_names
from cotiles.pipeline.outcome import Outcome
from cotiles.pipeline.processor import Processor
from cotiles.queries import explanation, rankings
from cotiles.queries.ad_hoc import run_query
from cotiles.queries.changes.periods import changes_in_graph
from cotiles.queries.frames import to_frame
from cotiles.queries.lookup import find_actor
from cotiles.queries.past import as_of
from cotiles.queries.verdicts import judged_snapshot, list_verdicts
from cotiles.readers.given_names import GivenNames
from cotiles.readers.instants import instant
from cotiles.readers.verdicts import read_verdict_table
from cotiles.settings.connection import ConnectionSettings
from cotiles.settings.input import InputSettings
from cotiles.settings.mapping import MappingSettings
from cotiles.settings.model import ModelSettings
from cotiles.settings.names import NameSettings
from cotiles.settings.processing import ProcessingSettings
from cotiles.settings.sources import load, take
from cotiles.store import loading
from cotiles.store.loads.clashes import LoadOptions
from cotiles.store.store import Store, open_store
from cotiles.store.upkeep import unloading
from cotiles.store.upkeep.install import check
from cotiles.store.verdicts import import_verdicts, set_verdict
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

    # `help` should show `self` where the function has its source.
    signature = inspect.signature(on_graph)
    source, *others = signature.parameters.values()
    parameters = [source.replace(name="self", annotation=source.empty), *others]
    method.__signature__ = signature.replace(parameters=parameters)  # type: ignore[attr-defined]
    return method


class Graph:
    """A model in a Neo4j database, as `connect` returns it. Close it, or use it in a `with` block.

    The examples of its methods use the `graph` of this one, which starts from an empty database.

    Example:
        >>> import cotiles, pandas
        >>> pairs = [("ann", "bob"), ("bob", "cy"), ("cy", "ann"), ("cy", "dee")]
        >>> mail = pandas.DataFrame(pairs, columns=["source", "target"])
        >>> mail = mail.assign(timestamp="2024-01-01", labels="sql")
        >>> graph = cotiles.connect(ttl="7d", window="7d")
        >>> graph.write(mail)
        4
        >>> graph.process().live_interactions
        4
    """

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
        """Add interactions. Call `process` afterwards to bring the results up to date.

        Args:
            data: A DataFrame, a path or anything else that `cotiles.detect` takes.
            replace: Where a row matches one that an earlier load wrote in ends and time but not in
                labels, give that one the new labels. It then counts in the result.
            keep_both: Add such a row as a different interaction instead.
            adopt: Record that an earlier cotiles loaded this data, so that its rows can be
                replaced or unloaded.
            **settings: Those of the input, such as `time="sent"`.

        Returns:
            How many interactions the graph did not have already.

        Raises:
            InputError: A row is bad, or differs from the graph's only in its labels while neither
                `replace` nor `keep_both` is given. Nothing was written.

        Example:
            >>> graph.write(mail)  # The graph has these already.
            0
        """
        batches = loading.read_for(self._store, data, load(InputSettings, **settings))
        options = LoadOptions(replace=replace, keep_both=keep_both, adopt=adopt)
        loaded = loading.load(self._store, batches, options=options)
        return loaded.added + loaded.replaced

    def loads(self) -> pd.DataFrame:
        """List the loads that added to the graph, as `cotiles unload` does.

        Returns:
            A row for each load, the oldest first. `load` is its number, and `interactions` is how
            many of those that it wrote are still there.

        Example:
            >>> graph.loads()["interactions"].tolist()
            [4]
        """
        return pd.DataFrame(unloading.list_loads(self._store), columns=unloading.LIST_COLUMNS)

    def unload(self, *loads: int, dry_run: bool = False) -> dict[str, int]:
        """Take back loads, without asking. Call `process` afterwards.

        This deletes the interactions that they wrote, and the actors that loads made and nothing
        uses any more.

        Args:
            *loads: Their numbers, as `loads` lists them.
            dry_run: Only count what would go.

        Returns:
            How many `interactions` and `actors` went, or would go.

        Raises:
            InputError: `loads` does not list one of the numbers.

        Example:
            >>> graph.unload(*graph.loads()["load"], dry_run=True)
            {'interactions': 4, 'actors': 4}
        """
        act = unloading.plan_unloading if dry_run else unloading.unload
        done = act(self._store, [operator.index(number) for number in loads])
        return {"interactions": done.interactions, "actors": done.actors}

    def process(
        self, *, names: Any = None, label_names: Any = None, verdicts: Any = None, **settings: Any
    ) -> Outcome:
        """Bring every property up to date, as `cotiles run` does.

        Args:
            names: What people call the actors: a path, a DataFrame, or a dict by id. The graph
                remembers them in the place of any earlier ones, so `{}` removes those.
            label_names: The same for the labels.
            verdicts: Verdicts to add to the graph's, as `cotiles.detect` takes them.
            **settings: Those of the model and its processing. The graph remembers the model's,
                such as `ttl="60d"`, from the first time.

        Returns:
            An `Outcome`, which says what was done. Its `notices` are worth showing to a person.

        Example:
            >>> graph.process().interactions  # Nothing is new.
            0
        """
        naming = load(NameSettings, **take(settings, NameSettings))
        model, processing = _model_and_processing(self._settings | settings)
        if given := GivenNames.read(naming, names, label_names):
            check(self._store, model)
            remember_names(self._store, given)
        if judged := read_verdict_table(verdicts):
            check(self._store, model)
            import_verdicts(self._store, judged)
        with Processor(self._store, model, processing) as processor:
            return processor.process()

    def review(self, actor: ActorId, verdict: str | None, note: str | None = None) -> None:
        """Confirm or dismiss an actor. Call `process` afterwards, so that the ranking learns.

        Args:
            actor: Its id.
            verdict: `confirmed` or `dismissed`, or None to take a verdict back.
            note: Why, in your own words.

        Raises:
            InputError: No actor has this id, or the verdict is none of those.

        Example:
            >>> graph.review("dee", "dismissed", "She is new here.")
        """
        set_verdict(self._store, [find_actor(self._store, actor)], verdict, note)

    def verdicts(self) -> pd.DataFrame:
        """List the verdicts on all actors, active or not.

        Returns:
            A row for each, with `id`, `verdict`, `verdictNote` and `verdictAt`.

        Example:
            >>> graph.review("dee", "confirmed")
            >>> graph.verdicts()[["id", "verdict"]].to_dict("records")
            [{'id': 'dee', 'verdict': 'confirmed'}]
        """
        return to_frame(list_verdicts(self._store))

    def learning_quality(self) -> dict[str, float | None]:
        """Measure how well verdicts that are held out are ranked, with learning and without.

        Returns:
            What `Window.learning_quality` does, for the open window.

        Example:
            >>> graph.learning_quality()["learned"] is None  # The verdicts are too few.
            True
        """
        return measure_learning(judged_snapshot(self._store))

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

        Example:
            >>> graph.forget("dee")[["id", "nodes", "interactions"]].to_dict("records")
            [{'id': 'dee', 'nodes': 1, 'interactions': 1}]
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

    def _as_of(self, at: Any) -> Store:
        return as_of(self._store, instant(at, "at"))

    def outliers(
        self,
        limit: int | None = 20,
        *,
        by: str = "misfitScore",
        community: int | None = None,
        label: str | None = None,
        min_degree: int | None = None,
        max_degree: int | None = None,
        at: Any = None,
    ) -> pd.DataFrame:
        """Rank the actors that need attention or fit in least.

        Args:
            limit: How many to return at most. None asks for all.
            by: The score to rank by: `attentionScore`, which says whom to look at first,
                `changeScore`, `misfitScore`, the paper's `outlierScore`, or `dropoutRisk`.
            community: Keep only the members of the community with this id.
            label: Keep only those with this label among their `topLabels`.
            min_degree: Keep only those with at least this many live contacts.
            max_degree: Keep only those with at most this many.
            at: Answer as of this instant, inclusive. A date means its end, in UTC.

        Returns:
            A row for each actor, the highest first, with its scores and their reasons.

        Example:
            >>> graph.outliers(by="outlierScore", max_degree=1)["id"].tolist()
            ['dee']
        """
        filters = rankings.Filters(community, label, min_degree, max_degree)
        return to_frame(rankings.rank_outliers(self._as_of(at), limit, by, filters))

    def communities(
        self,
        limit: int | None = None,
        *,
        label: str | None = None,
        ended: bool = False,
        at: Any = None,
    ) -> pd.DataFrame:
        """List the living communities.

        Args:
            limit: How many to return at most. None asks for all.
            label: Keep only those with this label.
            ended: Include those that have ended.
            at: Answer as of this instant, inclusive. A date means its end, in UTC.

        Returns:
            A row for each community, the largest first.

        Example:
            >>> graph.communities(label="sql")["size"].tolist()
            [4]
        """
        return to_frame(rankings.rank_communities(self._as_of(at), limit, label=label, ended=ended))

    def explain(
        self, actor: str | int, *, limit: int | None = 10, at: Any = None
    ) -> dict[str, Any]:
        """Say why an actor has its scores.

        Args:
            actor: Its id. The text `"7"` finds the number 7 too.
            limit: How many of its interactions to include at most. None asks for all.
            at: Answer as of this instant, inclusive. A date means its end, in UTC.

        Returns:
            Its properties and the parts of its scores by name, with its `communities`, its
            `interactions` and the `history` of its scores.

        Raises:
            InputError: No actor has that id. The message suggests similar ones.

        Example:
            >>> [each["contact"] for each in graph.explain("dee")["interactions"]]
            ['cy']
        """
        return explanation.explain(self._as_of(at), actor, limit)

    def changes(self, since: Any = None, until: Any = None) -> pd.DataFrame:
        """Tell what changed between two instants. A date means its end, in UTC.

        Args:
            since: The earlier instant, by default one window before the later.
            until: The later instant, by default the latest.

        Returns:
            A row for each change, the most important first, with its `kind`, the `communityId` and
            `otherId` of its communities, its `actors`, and a `sentence` that tells it.

        Raises:
            InputError: The period is empty, or the interactions that it needs have been deleted.

        Example:
            >>> "born" in graph.changes()["kind"].tolist()
            True
        """
        period = instant(since, "since"), instant(until, "until")
        return to_frame(changes_in_graph(self._store, *period).as_answer())

    def query(self, query: str, /, **parameters: Any) -> pd.DataFrame:
        """Run Cypher, which may write, or a query of the library.

        Args:
            query: The Cypher, or the name of a query as `cotiles query` lists it.
            **parameters: The values of the query's parameters.

        Returns:
            A row for each record.

        Example:
            >>> cypher = "MATCH (a:Actor {id: $id}) RETURN a.communityRole AS role"
            >>> graph.query(cypher, id="dee")["role"].tolist()
            ['periphery']
        """
        return to_frame(run_query(self._store, query, parameters, write=True))

    def close(self) -> None:
        """Let go of the connection. A driver that you passed in stays open.

        Example:
            >>> another = cotiles.connect()
            >>> another.close()
        """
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
    """Open a graph in Neo4j.

    Args:
        uri: The server's address. By default it is `NEO4J_URI`, or else the managed local server.
        driver: A `neo4j.Driver` or a `py2neo.Graph` of yours to use instead.
        **settings: Those of the connection, the mapping, the model and its processing, such as
            `password`, `prefix`, `actor_labels` or `ttl`. Any that you leave out come from the
            environment and `cotiles.toml`.

    Returns:
        The `Graph`. Close it, or use it in a `with` block.

    Raises:
        CotilesError: A setting is wrong, or the server cannot be reached.

    Example:
        >>> import cotiles
        >>> with cotiles.connect() as connected:
        ...     connected.query("RETURN 1 AS one")["one"].tolist()
        [1]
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
