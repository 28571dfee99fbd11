"""A small graph in Python, which can be created in Neo4j or stand as its own sample."""

from collections import Counter, defaultdict

from cotiles.store.discovery.sample import GraphSample, SampledNode, SampledType
from tests.store.graphs import cypher


class GraphSketch:
    def __init__(self):
        self._nodes, self._links, self._numbers = [], [], {}

    def node(self, labels, key=None, /, **properties):
        """Add a node with labels such as "Account:Internal", or find the one that has this key."""
        identity = labels, len(self._nodes) if key is None else str(key)
        if identity not in self._numbers:
            self._numbers[identity] = len(self._nodes)
            self._nodes.append((labels.split(":"), properties))
        return self._numbers[identity]

    def link(self, start, name, end, /, **properties):
        self._links.append((start, name, end, properties))

    def create(self, driver):
        cypher(
            driver,
            """UNWIND $nodes AS row CREATE (node:$(row[0])) SET node = row[1]
            WITH collect(node) AS nodes UNWIND $links AS row
            WITH nodes[row[0]] AS start, nodes[row[2]] AS finish, row
            CREATE (start)-[link:$(row[1])]->(finish) SET link = row[3]""",
            nodes=self._nodes,
            links=self._links,
        )

    def sample(self):
        nodes = [SampledNode(labels, properties, []) for labels, properties in self._nodes]
        by_type = defaultdict(list)
        for start, name, end, properties in self._links:
            nodes[start].links.append((name, True, nodes[end].labels, 1))
            nodes[end].links.append((name, False, nodes[start].labels, 1))
            by_type[name].append((properties, nodes[start], nodes[end]))
        types = {
            name: SampledType(len(rows), *map(list, zip(*rows, strict=True)))
            for name, rows in by_type.items()
        }
        return GraphSample(Counter(label for node in nodes for label in node.labels), nodes, types)
