"""`Graph.forecast`."""

from typing import Any

import pandas as pd

from cotiles.analyses.forecast.risks import forecast_source, require_risk
from cotiles.analyses.source import GraphSource
from cotiles.readers.instants import instant


def on_graph(source: GraphSource, /, by: str = "dropoutRisk", *, at: Any = None) -> pd.DataFrame:
    """Forecast who will go silent and who will drop out, and write both risks to the graph.

    Args:
        by: Which risk to return the actors by: `silenceRisk` or `dropoutRisk`.
        at: Forecast from what had happened by this instant, and write nothing. A date means its
            end, in UTC.

    Returns:
        By `silenceRisk`, a row for each actor that was active in the last window, with its `id`,
        `silenceRisk`, `silenceImpact`, `lastSeenAt` and `silenceReason`. Those whose loss would
        matter most come first. By `dropoutRisk`, a row for each member, the riskiest first, with
        its `id`, its `dropoutRisk`, the main `reason` for that, and then the columns of silence.

    Raises:
        CotilesError: There is too little history to learn that risk from. Nothing was written.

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
        >>> list(graph.forecast(by="silenceRisk").columns)
        ['id', 'silenceRisk', 'silenceImpact', 'lastSeenAt', 'silenceReason']
        >>> list(graph.forecast().columns[:3])
        ['id', 'dropoutRisk', 'reason']
    """
    require_risk(by)
    return forecast_source(source, write=at is None, needs=by, at=instant(at)).ranked_by(by)
