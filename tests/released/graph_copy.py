"""A copy of a whole database."""

import gzip
import json
from base64 import b64decode, b64encode
from collections import defaultdict
from dataclasses import dataclass

from neo4j.time import DateTime

from cotiles.store.schema import quote


@dataclass(frozen=True)
class GraphCopy:
    """All that a database holds, which can be kept in a file and put back."""

    nodes: list
    relationships: list
    definitions: list

    @classmethod
    def take(cls, driver):
        """Read the nodes, the relationships, and the statements that create the schema."""
        nodes = "MATCH (n) RETURN elementId(n), labels(n), properties(n)"
        links = "MATCH (a)-[r]->(b) RETURN elementId(a), elementId(b), type(r), properties(r)"
        constraints = "SHOW CONSTRAINTS YIELD createStatement"
        indexes = """SHOW INDEXES YIELD type, owningConstraint, createStatement
            WHERE type <> 'LOOKUP' AND owningConstraint IS NULL RETURN createStatement"""

        def read(query):
            return driver.execute_query(query).records

        definitions = [statement for [statement] in read(constraints) + read(indexes)]
        return cls(read(nodes), read(links), definitions)

    def save(self, file):
        """Write the copy as compressed JSON."""
        text = json.dumps(vars(self), default=_encoded)
        file.write_bytes(gzip.compress(text.encode(), mtime=0))

    @classmethod
    def load(cls, file):
        """Read what `save` wrote."""
        return cls(**json.loads(gzip.decompress(file.read_bytes()), object_hook=_decoded))

    def restore(self, driver):
        """Put the copy into a database that has no data and no schema."""
        nodes_by_labels, links_by_type, new_ids = defaultdict(list), defaultdict(list), {}
        for old_id, labels, properties in self.nodes:
            nodes_by_labels[":".join(map(quote, labels))].append([old_id, properties])
        for labels, rows in nodes_by_labels.items():
            query = f"""UNWIND $rows AS row CREATE (n:{labels}) SET n = row[1]
                RETURN row[0], elementId(n)"""
            new_ids.update(map(tuple, driver.execute_query(query, rows=rows).records))
        for source, target, name, properties in self.relationships:
            links_by_type[name].append([new_ids[source], new_ids[target], properties])
        for name, rows in links_by_type.items():
            query = f"""UNWIND $rows AS row
                MATCH (a) WHERE elementId(a) = row[0] MATCH (b) WHERE elementId(b) = row[1]
                CREATE (a)-[r:{quote(name)}]->(b) SET r = row[2]"""
            driver.execute_query(query, rows=rows)
        for statement in self.definitions:
            driver.execute_query(statement)
        driver.execute_query("CALL db.awaitIndexes()")


def _encoded(value):
    """A property cannot be a map, so a map of one key can stand for a type that JSON lacks."""
    if isinstance(value, DateTime):
        return {"$time": value.iso_format()}
    return {"$bytes": b64encode(value).decode()}


def _decoded(values):
    if "$time" in values:
        return DateTime.from_iso_format(values["$time"])
    if "$bytes" in values:
        return b64decode(values["$bytes"])
    return values
