"""PROFILE of each library query on a processed graph of 100,000 live actors.

It fails if a query that looks up one actor or community seeks no index, or scans anything but the
model's own node.
"""

import re
import sys
from collections.abc import Iterator
from typing import Any

import cotiles
from benchmarks.scratch_server import scratch_server
from cotiles.display.terminal import print_table
from cotiles.queries.library import Entry, entries, entry
from cotiles.store.store import Store
from cotiles.synthetic.generator import generate
from cotiles.synthetic.plan import Plan

PLAN = Plan(actors=101_000, degree=6, windows=2)
LIVE_ACTORS = 100_000
_BY_ID = re.compile(r":Actor\(id\)|:Community\(cotiles, id\)")


def is_lookup(query: Entry) -> bool:
    return bool(query.parameters.keys() & {"actor", "community"})


def sample_indexes(store: Store) -> None:
    """Neo4j does so within seconds of a load. Until then it takes a new index to be empty."""
    store.database.write("CALL db.prepareForReplanning()")


def profile(store: Store, query: Entry, examples: dict[str, Any]) -> dict[str, Any]:
    given = {key: examples[key] for key in query.parameters.keys() & examples.keys()}
    values = query.complete(given) | {"prefix": store.schema.prefix}
    with store.database.session() as session:
        result = session.run(f"PROFILE {query.statement(store.schema)}", values)
        rows, summary = len(list(result)), result.consume()
    steps = list(plan_steps(summary.profile))
    seeks = [name for name, on, _ in steps if "IndexSeek" in name and _BY_ID.search(on)]
    scans = [name for name, on, _ in steps if "Scan" in name and "CotilesModel" not in on]
    return {
        "query": query.name,
        "lookup": is_lookup(query),
        "by index alone": bool(seeks) and not scans,
        "rows": rows,
        "db hits": sum(hits for *_, hits in steps),
    }


def plan_steps(plan: Any) -> Iterator[tuple[str, str, int]]:
    yield plan["operatorType"], plan["args"].get("Details", ""), plan["dbHits"]
    for child in plan.get("children", ()):
        yield from plan_steps(child)


def _examples(store: Store) -> dict[str, Any]:
    [bridge] = entry("bridges").run(store, limit=1)
    community, other = bridge["coreCommunityIds"][:2]
    return {"actor": bridge["id"], "community": community, "other": other, "label": "topic1"}


def main() -> None:
    with (
        scratch_server() as server,
        cotiles.connect(server.uri, username=server.username, password=server.password) as graph,
    ):
        graph.write(generate(PLAN).interactions)
        graph.process()
        store = graph._store
        sample_indexes(store)
        counts, examples = store.read("queries/counts")[0], _examples(store)
        rows = [profile(store, query, examples) for query in entries().values()]
    print_table(rows, title="{actors:,} live actors, {communities:,} communities".format(**counts))
    scanning = [row["query"] for row in rows if row["lookup"] and not row["by index alone"]]
    if scanning or counts["actors"] < LIVE_ACTORS:
        sys.exit(f"Missed, with {counts['actors']:,} live actors. These scan: {scanning}")


if __name__ == "__main__":
    main()
