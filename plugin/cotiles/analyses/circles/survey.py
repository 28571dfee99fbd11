"""Assesses the groups of a source by their normality, and finds an actor's circles."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd
from scipy.sparse import csr_array, eye_array

from cotiles.analyses.circles.settings import CirclesSettings
from cotiles.analyses.circles.storage import (
    read_properties,
    write_circles,
    write_communities,
    write_neighbourhoods,
)
from cotiles.analyses.naming import named_table, names_in
from cotiles.analyses.source import (
    FileSource,
    Source,
)
from cotiles.engine.snapshot import LiveGraph, Snapshot
from cotiles.errors import InputError
from cotiles.methods.amen.attributes import Attributes
from cotiles.methods.amen.ego import EgoNetwork
from cotiles.methods.amen.extraction import Circle, ego_normality, extract
from cotiles.methods.amen.graph import AttributedGraph
from cotiles.methods.amen.normality import Assessment, assess
from cotiles.methods.amen.summary import Criteria, summarise
from cotiles.queries.lookup import actor_position
from cotiles.scores.names import community_names
from cotiles.store.writeback.features import FeatureWriter
from cotiles.stream.interactions import ActorId

_SMALLEST_NEIGHBOURHOOD = 3


@dataclass(frozen=True)
class GroupChoice:
    """Which groups to look at; by default the communities."""

    ego: ActorId | None = None
    neighbourhoods: bool = False
    members: Iterable[ActorId] | None = None

    def __post_init__(self) -> None:
        if (self.ego is not None) + self.neighbourhoods + (self.members is not None) > 1:
            raise InputError("Give only one of --ego, --neighbourhoods and --members.")


def find_circles(
    source: Source,
    choice: GroupChoice,
    settings: CirclesSettings,
    at: int | None = None,
    *,
    write: bool = False,
) -> pd.DataFrame:
    if write and choice.members is not None:
        raise InputError("A group given by --members has no node to write to. Leave out --write.")
    writer = source.writer("circles", at) if write else None
    survey = Survey(source, settings, at, writer)
    if choice.ego is not None:
        table = survey.circles_of(choice.ego)
    elif choice.members is not None:
        table = survey.group(choice.members)
    else:
        table = survey.neighbourhoods() if choice.neighbourhoods else survey.communities()
    return named_table(survey.names, table)


class Survey:
    """AMEN on one snapshot. With a writer, each table is written whole before it is summarised."""

    def __init__(
        self,
        source: Source,
        settings: CirclesSettings,
        at: int | None,
        writer: FeatureWriter | None,
    ) -> None:
        self._settings, self._writer = settings, writer
        self.names = names_in(source)
        self._snapshot: Snapshot = replace(source.snapshot(at), names=self.names)
        live = self._snapshot.graph
        attributes = _attributes(source, live, settings.attributes)
        self.graph = AttributedGraph.of(live.actors, live.adjacency, attributes)

    def communities(self) -> pd.DataFrame:
        """A community is judged by its core: its periphery is what the paper calls boundary."""
        snapshot = self._snapshot
        groups = self._assessed(snapshot.cores.T.tocsr())
        table = _table(groups, communityId=snapshot.community_ids, name=community_names(snapshot))
        table = table.rename(columns={"size": "coreSize"})
        if self._writer:
            write_communities(self._writer, table)
        return self._oddest_first(table, groups)

    def neighbourhoods(self) -> pd.DataFrame:
        graph = self.graph
        egos = np.flatnonzero(graph.degrees + 1 >= _SMALLEST_NEIGHBOURHOOD)
        groups = self._assessed(csr_array(graph.adjacency + eye_array(len(graph.actors)))[egos])
        table = _table(groups, actor=graph.actors[egos])
        if self._writer:
            write_neighbourhoods(self._writer, table)
        return self._oddest_first(table, groups)

    def group(self, members: Iterable[ActorId]) -> pd.DataFrame:
        actors = self.graph.actors
        named = (
            [part.strip() for part in members.split(",")] if isinstance(members, str) else members
        )
        chosen = np.zeros((1, len(actors)))
        chosen[0, [actor_position(actors, member, self.names) for member in named]] = 1
        if chosen.sum() < 2:
            raise InputError("A group has at least two members. Name them as --members a,b,c.")
        return _table(self._assessed(csr_array(chosen)))

    def circles_of(self, ego: ActorId) -> pd.DataFrame:
        row = actor_position(self.graph.actors, ego, self.names)
        network = EgoNetwork.of(self.graph, row)
        found = extract(network, self._settings.constraint, self._settings.circle_count)
        table = _table(found, circle=range(1, len(found) + 1))
        table["members"] = [list(circle.members) for circle in found]
        if self._writer:
            write_circles(self._writer, self.graph.actors[row], self._snapshot.clock, table)
        if self._settings.summary:
            table = self._summary(table, found, len(network.alters))
        table.attrs["egoNormality"] = ego_normality(found)
        return table

    def _assessed(self, groups: csr_array) -> list[Circle]:
        members = self.graph.actors[groups.indices].tolist()
        assessments = assess(self.graph, groups, self._settings.constraint)
        return [
            Circle(tuple(members[first:end]), assessment)
            for (first, end), assessment in zip(pairwise(groups.indptr), assessments, strict=True)
        ]

    def _oddest_first(self, table: pd.DataFrame, groups: list[Circle]) -> pd.DataFrame:
        if self._settings.summary:
            return self._summary(table, groups, len(self.graph.actors))
        return table.sort_values("normality", kind="stable", ignore_index=True)

    def _summary(self, table: pd.DataFrame, groups: list[Circle], actors: int) -> pd.DataFrame:
        settings = self._settings
        weights = Criteria(
            settings.normality_weight, settings.coverage_weight, settings.diversity_weight
        )
        summary = summarise(groups, actors, settings.summary or len(groups), weights)
        chosen = table.iloc[list(summary.chosen)].reset_index(drop=True)
        chosen.attrs["summary"] = summary.quality._asdict()
        return chosen


def _table(groups: list[Circle], **identity: Any) -> pd.DataFrame:
    found: list[Assessment] = [group.assessment for group in groups]
    return pd.DataFrame(
        {
            **identity,
            "size": np.array([len(group.members) for group in groups], np.int64),
            "normality": [each.normality for each in found],
            "internal": [each.internal for each in found],
            "external": [each.external for each in found],
            "focus": [list(each.focus) for each in found],
            "focusWeights": [list(each.weights) for each in found],
        }
    )


def _attributes(source: Source, live: LiveGraph, names: Sequence[str]) -> Attributes:
    if not names:
        return Attributes.from_labels(live.labels, live.actor_labels)
    properties: Mapping[ActorId, Mapping[str, Any]] = (
        source.reading.attributes or {}
        if isinstance(source, FileSource)
        else read_properties(source.store, live.actors.tolist(), names)
    )
    of_actors = [properties.get(actor, {}) for actor in live.actors]
    known = sorted({str(name) for values in of_actors for name in values})
    for name in names:
        if name not in known:
            raise InputError(
                f"No actor with a live edge has the property {name!r}. {_remedy(name, known)}"
            )
    return Attributes.from_properties(
        {name: [values.get(name) for values in of_actors] for name in names}
    )


def _remedy(name: str, known: list[str]) -> str:
    if close := get_close_matches(name, known, n=1):
        return f"Did you mean {close[0]!r}?"
    if known:
        return f"They have {', '.join(map(repr, known))}."
    return "Properties come from the graph, GML or NetworkX. Leave out --attributes to use labels."
