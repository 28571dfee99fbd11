"""An application that writes interactions with plain Cypher, and knows nothing of cotiles."""

from collections.abc import Sequence

import neo4j

from cotiles.localdb.server import Address
from cotiles.stream.interactions import Interaction

_WRITE = """
UNWIND $rows AS row
MERGE (a:Actor {id: row.source})
MERGE (b:Actor {id: row.target})
CREATE (a)-[:INTERACTED {
  timestamp: datetime({epochMillis: coalesce(row.millis, timestamp())}), labels: row.labels
}]->(b)
"""
_WRITE_EVENTS = """
UNWIND $rows AS row
MERGE (a:Actor {id: row.source})
MERGE (b:Actor {id: row.target})
CREATE (a)-[:SENT]->(message:Message)-[:TO]->(b)
SET message = {at: datetime({epochMillis: row.millis}), labels: row.labels}
"""
PATTERN = {
    "match": "(source:Actor)-[:SENT]->(event:Message)-[:TO]->(target:Actor)",
    "time": "event.at",
    "labels": "event.labels",
}
"""Finds the interactions that were written as events."""
_STAMP_ACTORS = "SET a.lastSeen = timestamp(), b.lastSeen = timestamp()"
# A retry after a commit that was never acknowledged finds the receipt, and writes nothing.
_UNLESS_WRITTEN = """
OPTIONAL MATCH (receipt:Receipt {batch: $batch})
WITH receipt WHERE receipt IS NULL
CREATE (:Receipt {batch: $batch})
WITH 1 AS first
"""


def connect(address: Address) -> neo4j.Driver:
    return neo4j.GraphDatabase.driver(
        address.uri,
        auth=(address.username, address.password),
        notifications_min_severity="OFF",
        initial_retry_delay=0.05,
        retry_delay_multiplier=1.3,
        max_transaction_retry_time=180,
    )


def constrain(driver: neo4j.Driver) -> None:
    """Without these, writers at the same time could each create the same node."""
    driver.execute_query("CREATE CONSTRAINT FOR (a:Actor) REQUIRE a.id IS UNIQUE")
    driver.execute_query("CREATE CONSTRAINT FOR (r:Receipt) REQUIRE r.batch IS UNIQUE")


def write(driver: neo4j.Driver, rows: Sequence[Interaction], *, now: bool = False) -> None:
    """`now` stamps them with the server's clock in place of their own times."""
    driver.execute_query(_WRITE, rows=_parameters(rows, now))


def write_once(
    driver: neo4j.Driver, batch: int, rows: Sequence[Interaction], *, as_events: bool = False
) -> None:
    """Exactly once, even if the server dies during the commit. `as_events` writes paths."""
    statement = _UNLESS_WRITTEN + (_WRITE_EVENTS if as_events else _WRITE)
    parameters = _parameters(rows, now=False)
    try:
        driver.execute_query(statement, rows=parameters, batch=batch)
    except neo4j.exceptions.IncompleteCommit:
        write_once(driver, batch, rows, as_events=as_events)


def write_without_retries(
    session: neo4j.Session, rows: Sequence[Interaction], *, stamps_actors: bool = False
) -> None:
    """`stamps_actors` also sets a property of both actors, which locks them in the rows' order."""
    statement = _WRITE + _STAMP_ACTORS if stamps_actors else _WRITE
    session.run(statement, rows=_parameters(rows, now=True)).consume()


def _parameters(rows: Sequence[Interaction], now: bool) -> list[dict]:
    return [
        {
            "source": row.source,
            "target": row.target,
            "millis": None if now else row.time // 1000,
            "labels": list(row.labels),
        }
        for row in rows
    ]
