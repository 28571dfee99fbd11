"""A stream held as Twitter's example graph holds it, and the pattern that finds it there."""

from cotiles.settings.mapping import MappingSettings
from cotiles.store.schema import Schema
from cotiles.stream.time import to_datetime, to_micros
from tests.store.graphs import cypher

MENTIONS = {
    "match": "(source:Actor)-[:POSTS]->(event:Tweet)-[:MENTIONS]->(target:Actor)",
    "time": "event.at",
    "labels": "[(event)-[:TAGS]->(tag:Hashtag) | tag.name]",
}


def under(store, *patterns, **mapping):
    return store.under(Schema(MappingSettings(patterns=patterns, **mapping)))


def post(driver, rows, time=to_datetime, first_id=0):
    """Write a tweet for each row. `time` turns its microseconds into the stored value."""
    cypher(
        driver,
        """UNWIND $rows AS row
        MERGE (source:Actor {id: row[1]}) MERGE (target:Actor {id: row[2]})
        CREATE (source)-[:POSTS]->(tweet:Tweet {id: row[0], at: row[3]})-[:MENTIONS]->(target)
        FOREACH (name IN row[4] |
          MERGE (tag:Hashtag {name: name}) CREATE (tweet)-[:TAGS]->(tag))""",
        rows=[
            [number, row.source, row.target, time(row.time), list(row.labels)]
            for number, row in enumerate(rows, first_id)
        ],
    )


def derived(driver):
    """The derived interactions, in the form that `as_derived` gives to rows."""
    rows = cypher(
        driver,
        """MATCH (source)-[link:DERIVED_INTERACTION {cotiles: true}]->(target)
        RETURN source.id AS source, target.id AS target, link.timestamp AS time,
          coalesce(link.labels, []) AS labels""",
    )
    return sorted(
        (row["source"], row["target"], to_micros(row["time"].to_native()), row["labels"])
        for row in rows
    )


def as_derived(rows):
    return sorted((row.source, row.target, row.time, sorted(row.labels)) for row in rows)
