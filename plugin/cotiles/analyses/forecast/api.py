"""`Graph.forecast`."""

import pandas as pd

from cotiles.analyses.forecast.risks import forecast_source
from cotiles.analyses.source import GraphSource


def on_graph(source: GraphSource, /) -> pd.DataFrame:
    """Forecast who will be in no community a window from now, and write each `dropoutRisk`.

    Returns:
        A row for each member, the riskiest first, with its `id`, its `dropoutRisk` from 0 to 1,
        and the main `reason` for that.

    Raises:
        CotilesError: There is too little history to learn from. Nothing was written.

    Example:
        Each week five teams of three stop talking, five go on, and five are new.

        >>> rows = [
        ...     (f"{team}{one}", f"{team}{other}", monday)
        ...     for week, monday in enumerate(pandas.date_range("2024-02-05", periods=7, freq="7D"))
        ...     for team in range(5 * week, 5 * week + 10)
        ...     for one, other in ["ab", "bc", "ca"]
        ... ]
        >>> graph.write(pandas.DataFrame(rows, columns=["source", "target", "timestamp"]))
        210
        >>> outcome = graph.process()
        >>> list(graph.forecast().columns)
        ['id', 'dropoutRisk', 'reason']
    """
    return forecast_source(source, write=True).table
