"""What a question about an earlier date costs, beside `explain` for the present.

    python -m benchmarks.history

Loads sx-mathoverflow into Neo4j and runs the main job. Each question is then asked through the
Python API at the middle and the end of kept windows, and the explorer is moved again through
those dates. Its front page counts with the two pages that it takes parts from. A time is the
median of its repeats, with all queries planned.
"""

import statistics
import sys
import time
from collections.abc import Callable
from datetime import datetime
from functools import partial

from fastapi.testclient import TestClient

import cotiles
from benchmarks import data
from benchmarks.scratch_server import scratch_server
from cotiles.display.terminal import print_table
from cotiles.explorer.viewer import viewer_app
from cotiles.store.reading.snapshots import processed_state
from cotiles.stream.time import DAY, to_datetime

MOST_TIMES_EXPLAIN = 2
MOST_SECONDS_FOR_A_SEEN_DATE = 1


def seconds(works: list[Callable[[], object]]) -> float:
    """Return the median time of these, after the first has been run once to warm the server."""
    works[0]()
    times = []
    for work in works:
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def measure(graph: cotiles.Graph) -> list[dict]:
    """Return a row for each question, on a graph that has been processed."""
    closes = [mark.clock for mark in processed_state(graph._store)[0].checkpoints[2::4]]
    dates = [to_datetime(close - days * DAY) for close in closes for days in (0, 15)]
    # The busiest actor is live at every date, and has the most to explain.
    actor = graph.outliers(None).sort_values("liveDegree")["id"].tolist()[-1]
    today = seconds([partial(graph.explain, actor)] * 5)
    questions = {
        "explain at a date": lambda date: graph.explain(actor, at=date),
        "outliers at a date": lambda date: graph.outliers(at=date),
        "communities at a date": lambda date: graph.communities(at=date),
    }
    rows = [{"question": "explain today", "seconds": today, "most": None}]
    for name, ask in questions.items():
        taken = seconds([partial(ask, date) for date in dates])
        rows.append({"question": name, "seconds": taken, "most": MOST_TIMES_EXPLAIN * today})

    client = TestClient(viewer_app(graph._store), base_url="http://localhost")

    views = {"the front page, whole,": ("/", "/changes", "/verdicts"), "the map": ("/map",)}

    def visit(paths: tuple[str, ...], date: datetime) -> None:
        for path in paths:
            client.get(path, params={"at": date.isoformat()}).raise_for_status()

    for name, paths in views.items():
        visits = [partial(visit, paths, date) for date in dates]
        for first_visit in visits:
            first_visit()
        seen = {"seconds": seconds(visits), "most": float(MOST_SECONDS_FOR_A_SEEN_DATE)}
        rows.append({"question": f"{name} at a date seen before", **seen})
    return rows


def main() -> int:
    """Print the times, and return 1 if one is over its limit."""
    if not data.is_present(data.MATHOVERFLOW):
        return 0
    with scratch_server() as address:
        login = {"username": address.username, "password": address.password}
        with cotiles.connect(address.uri, **login, ttl="60d", window="30d") as graph:
            graph.write(data.MATHOVERFLOW)
            graph.process()
            rows = measure(graph)
    print_table(rows)
    return int(any(row["most"] and row["seconds"] > row["most"] for row in rows))


if __name__ == "__main__":
    sys.exit(main())
