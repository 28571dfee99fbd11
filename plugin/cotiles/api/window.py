"""One window's results, as the Python API gives them."""

from datetime import datetime
from functools import cached_property
from typing import TYPE_CHECKING

import pandas as pd

from cotiles.engine.snapshot import Snapshot
from cotiles.output import columns, network
from cotiles.output.frames import as_frame
from cotiles.stream.time import to_datetime

if TYPE_CHECKING:
    import networkx as nx
    from plotly.graph_objects import Figure


class Window:
    """A window as it closed, or the open one as it stands. Each table is made when first read."""

    def __init__(self, snapshot: Snapshot) -> None:
        self._snapshot = snapshot

    @property
    def index(self) -> int:
        return self._snapshot.index

    @property
    def start(self) -> datetime:
        return to_datetime(self._snapshot.start)

    @property
    def end(self) -> datetime:
        return to_datetime(self._snapshot.end)

    @property
    def provisional(self) -> bool:
        """True while the window is open: later interactions may still change it."""
        return not self._snapshot.closed

    @cached_property
    def actors(self) -> pd.DataFrame:
        """A row for each actor with a live edge."""
        return as_frame(columns.actor_columns(self._snapshot))

    @cached_property
    def communities(self) -> pd.DataFrame:
        """A row for each living community."""
        return as_frame(columns.community_columns(self._snapshot))

    @cached_property
    def memberships(self) -> pd.DataFrame:
        """A row for each actor in each of its communities."""
        return as_frame(columns.membership_columns(self._snapshot))

    @cached_property
    def events(self) -> pd.DataFrame:
        """What became of each community since the last window closed.

        `kind` is birth, death, merge (into `otherId`), split (from `otherId`), growth or shrinkage.
        """
        return as_frame(columns.event_columns(self._snapshot))

    @property
    def counts(self) -> dict[str, int]:
        return columns.window_counts(self._snapshot)

    def to_networkx(self) -> "nx.Graph":
        """The live graph: actors with their properties, and edges with a weight and labels."""
        return network.to_networkx(self.actors, as_frame(network.edge_columns(self._snapshot)))

    def plot(self, communities: int = 24) -> "Figure":
        """The map of its largest communities and its worst fits, as a Plotly figure."""
        from cotiles.api.notebook import window_plot

        return window_plot(self, communities)

    def _repr_html_(self) -> str:
        from cotiles.api.notebook import window_summary

        return window_summary(self)

    def __repr__(self) -> str:
        counts = self.counts
        return (
            f"<Window {self.index}{' (provisional)' if self.provisional else ''} "
            f"from {self.start:%Y-%m-%d %H:%M}: "
            f"{counts['actors']} actors, {counts['communities']} communities>"
        )
