"""One window's results, as the Python API gives them."""

from datetime import datetime
from functools import cached_property
from typing import TYPE_CHECKING

import pandas as pd

from cotiles.attention.quality import measure_learning
from cotiles.engine.snapshot import Snapshot
from cotiles.output import columns, network
from cotiles.output.frames import as_frame
from cotiles.output.naming import with_name_columns
from cotiles.stream.time import to_datetime

if TYPE_CHECKING:
    import networkx as nx
    from plotly.graph_objects import Figure


class Window:
    """A window as it closed, or the open one as it stands. Each table is made when first read.

    `detect` and `Engine` make these. The examples of its members use the `window` of this one.

    Example:
        >>> import cotiles, pandas
        >>> pairs = [("ann", "bob"), ("bob", "cy"), ("cy", "ann"), ("cy", "dee")]
        >>> mail = pandas.DataFrame(pairs, columns=["source", "target"])
        >>> mail = mail.assign(timestamp="2024-01-01", labels="sql")
        >>> [window] = cotiles.detect(mail, ttl="60d", window="1d")
        >>> window
        <Window 0 (provisional) from 2024-01-01 00:00: 4 actors, 1 communities>
    """

    def __init__(self, snapshot: Snapshot, forecasts: columns.Columns | None = None) -> None:
        self._snapshot = snapshot
        self._forecasts = forecasts or {}

    @property
    def index(self) -> int:
        """Its place among the windows of the stream, from 0.

        Example:
            >>> window.index
            0
        """
        return self._snapshot.index

    @property
    def start(self) -> datetime:
        """The instant at which it began, in UTC.

        Example:
            >>> window.start.isoformat()
            '2024-01-01T00:00:00+00:00'
        """
        return to_datetime(self._snapshot.start)

    @property
    def end(self) -> datetime:
        """The instant at which it closed or will close, in UTC. The next one starts then.

        Example:
            >>> window.end.isoformat()
            '2024-01-02T00:00:00+00:00'
        """
        return to_datetime(self._snapshot.end)

    @property
    def provisional(self) -> bool:
        """True while the window is open: later interactions may still change it.

        Example:
            >>> window.provisional
            True
        """
        return not self._snapshot.closed

    @cached_property
    def actors(self) -> pd.DataFrame:
        """A row for each actor with a live edge, with its communities, role and scores.

        With `detect(..., forecast=True)` it also has the forecasts.

        Example:
            >>> window.actors["communityRole"].tolist()
            ['core', 'core', 'core', 'periphery']
        """
        return self._named(columns.actor_columns(self._snapshot) | self._forecasts)

    @cached_property
    def communities(self) -> pd.DataFrame:
        """A row for each living community, with its name, labels, size and strength.

        Example:
            >>> window.communities[["size", "coreSize"]].to_dict("records")
            [{'size': 4, 'coreSize': 3}]
        """
        return self._named(columns.community_columns(self._snapshot))

    @cached_property
    def memberships(self) -> pd.DataFrame:
        """A row for each actor in each of its communities.

        Example:
            >>> len(window.memberships)
            4
        """
        return as_frame(columns.membership_columns(self._snapshot))

    @cached_property
    def events(self) -> pd.DataFrame:
        """What became of each community since the last window closed.

        `kind` is birth, death, merge (into `otherId`), split (from `otherId`), growth or shrinkage.

        Example:
            >>> window.events["kind"].tolist()
            ['birth']
        """
        return as_frame(columns.event_columns(self._snapshot))

    @property
    def counts(self) -> dict[str, int]:
        """Its totals by name, such as `interactions`, `edges`, `actors` and `births`.

        Example:
            >>> window.counts["edges"]
            4
        """
        return columns.window_counts(self._snapshot)

    def learning_quality(self) -> dict[str, float | None]:
        """Measure how well verdicts that are held out are ranked, with learning and without.

        Returns:
            How many live actors are `confirmed` and `dismissed`, and the ROC AUCs `learned` and
            `unlearned`. Those are None while the verdicts are too few.

        Example:
            >>> window.learning_quality()
            {'confirmed': 0, 'dismissed': 0, 'learned': None, 'unlearned': None}
        """
        return measure_learning(self._snapshot)

    def to_networkx(self) -> "nx.Graph":
        """Make a NetworkX graph of what is live.

        Returns:
            The actors with their properties, and the edges with a weight and labels.

        Example:
            >>> sorted(window.to_networkx()["cy"])
            ['ann', 'bob', 'dee']
        """
        return network.to_networkx(self.actors, self._named(network.edge_columns(self._snapshot)))

    def plot(self, communities: int = 24) -> "Figure":
        """Draw the map of its largest communities and of the actors that fit worst.

        Args:
            communities: How many communities to draw at most.

        Returns:
            A Plotly figure. A notebook shows it, and elsewhere its `show()` does.

        Example:
            >>> type(window.plot(communities=10)).__name__
            'Figure'
        """
        from cotiles.api.notebook import window_plot

        return window_plot(self, communities)

    def _named(self, table: columns.Columns) -> pd.DataFrame:
        return as_frame(with_name_columns(self._snapshot, table))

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
