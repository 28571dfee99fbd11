"""The results as the tables of a `Window` hold them, or the folder of `cotiles analyze`."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

import pandas as pd

from cotiles.display.tables import columns_and_rows, plain
from cotiles.explorer.records import (
    LABELS,
    MARKED_OUTLIERS,
    RECENT_CHANGES,
    Actor,
    Change,
    Community,
    Flow,
    Moment,
    Overlap,
    Overview,
    Page,
    Timeline,
    Totals,
)
from cotiles.explorer.requests import FindActors, FindCommunities, FindLanes
from cotiles.explorer.sources.lanes import timeline_of
from cotiles.scores.strength import BY_CHANCE


@dataclass(frozen=True, eq=False)
class TableResults:
    """Each table has a `window` column. Of a request, only the paging counts."""

    windows: list[Moment]
    actor_rows: pd.DataFrame
    community_rows: pd.DataFrame
    event_rows: pd.DataFrame

    def overview(self, request: FindCommunities) -> Overview:
        living = self._of_last_window(self.community_rows)
        ranked = living.sort_values(["size", "id"], ascending=[False, True])["id"].tolist()
        ids = ranked[request.rows]
        homes = self._ranked["communityId"]
        totals = Totals(
            actors=len(homes),
            members=homes.count(),
            communities=len(ranked),
            by_chance=list(living.get("strengthLevel", ())).count(BY_CHANCE),
        )
        return Overview(
            clock=self.windows[-1].at,
            totals=totals,
            communities=request.page(self.communities(ids), len(ranked)),
            overlaps=self._overlaps(set(ids)),
            outliers=self._actors(self._ranked[homes.isna() | homes.isin(ids)][:MARKED_OUTLIERS]),
            queue=self._actors(self._queue(ids)[:MARKED_OUTLIERS]),
            changes=self.changes(ids, RECENT_CHANGES),
        )

    def timeline(self, request: FindLanes) -> Timeline:
        homes = self.actor_rows[["window", "id", "communityId"]].dropna()
        later = homes.assign(window=homes["window"] - 1).rename(columns={"communityId": "target"})
        moves = homes.rename(columns={"communityId": "source"}).merge(later, how="left")
        counts = moves.groupby(["window", "source", "target"], dropna=False).size()
        flows = [Flow.model_validate(row) for row in _rows(counts.reset_index(name="actors"))]
        return timeline_of(self, self.windows, flows, request)

    def find_actors(self, request: FindActors) -> Page[Actor]:
        """Return a page of the live actors, the highest attentionScore first."""
        return request.page(self._actors(self._pressing[request.rows]), len(self._pressing))

    def communities(self, ids: Iterable[int]) -> list[Community]:
        """Each as it was last seen."""
        return [
            Community.model_validate(
                row
                | {key: row[key][:LABELS] for key in ("labels", "labelNames") if key in row}
                | {"active": row["window"] == self._last}
            )
            for row in _rows(self._last_seen.loc[list(ids)])
        ]

    def changes(self, ids: Iterable[int], limit: int) -> list[Change]:
        events, wanted = self.event_rows, list(ids)
        events = events[events["kind"].isin(["merge", "split"])]
        events = events[events["communityId"].isin(wanted) | events["otherId"].isin(wanted)]
        latest = events.sort_values(["at", "communityId"], ascending=[False, True])[:limit]
        return [
            Change(
                community_name=self._name(row["communityId"]),
                other_name=self._name(row["otherId"]),
                **row,
            )
            for row in _rows(latest)
        ]

    @property
    def _last(self) -> int:
        return self.windows[-1].index

    def _of_last_window(self, table: pd.DataFrame) -> pd.DataFrame:
        return table[table["window"] == self._last]

    @cached_property
    def _ranked(self) -> pd.DataFrame:
        live = self._of_last_window(self.actor_rows)
        return live.sort_values("misfitScore", ascending=False, kind="stable")

    @cached_property
    def _pressing(self) -> pd.DataFrame:
        # A folder of the first release has no attentionScore.
        if "attentionScore" not in self._ranked:
            return self._ranked
        live = self._of_last_window(self.actor_rows)
        return live.sort_values("attentionScore", ascending=False, kind="stable")

    def _queue(self, communities: list[int]) -> pd.DataFrame:
        """The actors that need attention, whose primary community is one of these or none."""
        actors = self._pressing
        homes = actors["communityId"]
        return actors[
            (homes.isna() | homes.isin(communities)) & actors.get("needsAttention", False)
        ]

    @cached_property
    def _last_seen(self) -> pd.DataFrame:
        return self.community_rows.drop_duplicates("id", keep="last").set_index("id")

    def _name(self, community: int) -> str:
        return self._last_seen["name"].get(community, f"community {community}")

    def _actors(self, table: pd.DataFrame) -> list[Actor]:
        return [
            Actor(community_name=row["communityId"] and self._name(row["communityId"]), **row)
            for row in _rows(table)
        ]

    def _overlaps(self, shown: set[int]) -> list[Overlap]:
        pairs = Counter(
            pair
            for ids in self._ranked["communityIds"]
            for pair in combinations(sorted(shown.intersection(ids)), 2)
        )
        ordered = sorted(pairs, key=lambda pair: (-pairs[pair], pair))
        return [Overlap(community=a, other=b, shared=pairs[a, b]) for a, b in ordered]


def _rows(table: pd.DataFrame) -> list[dict]:
    names, rows = columns_and_rows(table)
    return [dict(zip(names, map(plain, row), strict=True)) for row in rows]
