"""An application that shares the graph, and calls its own things by every name of ours."""

import random
import re

from cotiles.store.names import FEATURES, MODEL
from cotiles.store.shipped import shipped
from cotiles.stream.time import to_datetime
from tests.store.graphs import cypher, day

EVERY_FEATURE = (MODEL, *FEATURES.values())
LABELS = [label for names in EVERY_FEATURE for label in names.labels]
TYPES = [name for names in EVERY_FEATURE for name in names.types]
ACTOR_PROPERTIES = [key for names in EVERY_FEATURE for key in names.actor_properties]
# The label at which each of our types ends, so that the application's are easy to mistake.
TARGETS = {
    "SCORED": "Window",
    "INVOLVED_IN": "Anomaly",
    "IN_CIRCLE": "Circle",
    "ACTIVE_IN": "ActiveGroup",
}

_NODES = "MATCH (n) RETURN elementId(n) AS id, labels(n) AS labels, properties(n) AS properties"
_LINKS = """MATCH (a)-[r]->(b) RETURN elementId(r) AS id, elementId(a) AS source, type(r) AS type,
    properties(r) AS properties, elementId(b) AS target"""
_ITS_NODES = _NODES.replace("RETURN", "WHERE n:Actor OR elementId(n) IN $nodes RETURN")
_ITS_LINKS = _LINKS.replace(
    "RETURN",
    "WHERE elementId(r) IN $links OR elementId(a) IN $nodes OR elementId(b) IN $nodes RETURN",
)
"""The application's relationships, and any other that touches one of its nodes."""
_INDEXES = "SHOW INDEXES YIELD id, name, labelsOrTypes, properties, owningConstraint"


def our_index_names():
    statements = "".join(file.read_text() for file in shipped("migrations").glob("*.cypher"))
    return sorted(set(re.findall(r"CREATE (?:INDEX|CONSTRAINT) (\w+)", statements)))


class Application:
    """Writes to the graph, and remembers what it wrote. A write that is rejected raises.

    Its ids are by default among those that we give, and otherwise come from `numbers`.
    """

    def __init__(self, driver, seed, numbers=None):
        self._driver = driver
        self._random = random.Random(seed)
        self._numbers = numbers or iter(lambda: self._random.randrange(1, 8), None)
        self._nodes, self._links, self._indexes, self._actor_properties = {}, {}, {}, {}
        self._ever_linked = set()

    def write(self):
        """Make nodes with each of our labels and relationships of each of our types.

        Some are copies of ours in all but the mark, and some relationships end at our nodes.
        """
        for label in LABELS:
            ours = [node for node in self._labelled(label) if node["properties"].get("cotiles")]
            for node in self._random.sample(ours, min(len(ours), 2)):
                self._create_node(label, _without_marks(node["properties"]))
            self._create_node(label, self._invent())
        self._create_node("Team", self._invent())
        for name in TYPES:
            self._write_relationships(name)

    def write_to_actors(self, keys):
        """Give every actor these properties."""
        values = dict.fromkeys(keys, 0.5)
        query = "MATCH (a:Actor) SET a += $values RETURN elementId(a) AS id"
        for row in cypher(self._driver, query, values=values):
            self._actor_properties.setdefault(row["id"], {}).update(values)

    def define_schema(self):
        """Take some of the names of our indexes that are free, and index our labels as we do."""
        before = self._by_id(_INDEXES)
        in_use = {index["name"] for index in before.values()}
        free_names = [name for name in our_index_names() if name not in in_use]
        self._random.shuffle(free_names)
        statements = (
            "CREATE INDEX {name} FOR (n:Team) ON (n.{name})",
            "CREATE INDEX {name} FOR (n:Community) ON (n.{name})",
            "CREATE CONSTRAINT {name} FOR (n:Team) REQUIRE n.{name} IS UNIQUE",
        )
        for name, statement in zip(free_names, statements, strict=False):
            cypher(self._driver, statement.format(name=name))
        cypher(self._driver, "CREATE INDEX by_id IF NOT EXISTS FOR (n:Community) ON (n.id)")
        after = self._by_id(_INDEXES)
        self._indexes |= {key: after[key] for key in after.keys() - before.keys()}

    def withdraw(self):
        """Delete all of its data. Its indexes stay."""
        links = "MATCH ()-[r]->() WHERE elementId(r) IN $ids DELETE r"
        cypher(self._driver, links, ids=list(self._links))
        cypher(self._driver, "MATCH (n) WHERE elementId(n) IN $ids DELETE n", ids=list(self._nodes))
        for actor, values in self._actor_properties.items():
            query = "MATCH (a:Actor) WHERE elementId(a) = $id SET a += $values"
            cypher(self._driver, query, id=actor, values=dict.fromkeys(values))
        self._nodes, self._links, self._actor_properties = {}, {}, {}

    def assert_unchanged(self, after):
        """Fail unless all that it wrote is as it was. `after` names the step, for the message."""
        written = {"nodes": list(self._nodes), "links": list(self._links)}
        nodes, links = self._by_id(_ITS_NODES, **written), self._by_id(_ITS_LINKS, **written)
        parts = (self._nodes, nodes), (self._links, links), (self._indexes, self._by_id(_INDEXES))
        for things, found in parts:
            for key, thing in things.items():
                assert found.get(key) == thing, f"after {after}, {thing} is {found.get(key)}"
        for actor, values in self._actor_properties.items():
            kept = nodes[actor]["properties"]
            assert values.items() <= kept.items(), f"after {after}, {kept} lacks some of {values}"
        for link in links.values():
            if {link["source"], link["target"]} & self._nodes.keys():
                assert link["id"] in self._links, f"{after} attached {link} to the application's"

    def leftovers(self):
        """All that is neither the application's nor a bare actor or interaction.

        A node of ours that the application linked to may stay, but with nothing on it.
        """
        links = self._by_id(_LINKS)
        found = [
            link
            for key, link in links.items()
            if key not in self._links and link["type"] != "INTERACTED"
        ]
        for key, node in self._by_id(_NODES).items():
            is_emptied = key in self._ever_linked and not node["labels"] and not node["properties"]
            actors_keys = {"id", *self._actor_properties.get(key, ())}
            is_actor = node["labels"] == ["Actor"] and node["properties"].keys() == actors_keys
            if not (key in self._nodes or is_emptied or is_actor):
                found.append(node)
        indexes = self._by_id(_INDEXES)
        ours = [index for key, index in indexes.items() if key not in self._indexes]
        return found + [index for index in ours if index["labelsOrTypes"]]

    def _write_relationships(self, name):
        label = TARGETS.get(name, "Community")
        is_lineage = name in ("MERGED_INTO", "SPLIT_FROM")
        sources = self._labelled("Community" if is_lineage else "Actor")
        targets = self._labelled(label)
        theirs = [node for node in targets if node["id"] in self._nodes]
        for choices in (targets, targets, theirs, self._labelled("Team")):
            source, target = self._random.choice(sources), self._random.choice(choices)
            self._create_link(source["id"], name, self._invent(), target["id"])
        ours = cypher(self._driver, _LINKS.replace("[r]", f"[r:{name} {{cotiles: true}}]"))
        ours.sort(key=lambda link: repr(sorted(link["properties"].items())))
        for link in self._random.sample(ours, min(len(ours), 2)):
            properties = _without_marks(link["properties"])
            self._create_link(link["source"], name, properties, link["target"])

    def _invent(self):
        """Properties with our names, and with values that ours have or will have."""
        number = next(self._numbers)
        time = to_datetime(day(self._random.randrange(20)))
        return {
            **dict.fromkeys((*ACTOR_PROPERTIES, "normality", "size", "coreSize"), 99),
            **dict.fromkeys(("id", "index", "communityId"), number),
            **dict.fromkeys(("at", "since", "start", "end", "bornAt", "endedAt"), time),
            **dict.fromkeys(("name", "about", "conditions"), "the application's"),
            **dict.fromkeys(("role", "communityRole"), "core"),
            **dict.fromkeys(("actor", "ego"), "a16"),
            "active": self._random.random() < 0.7,
            "labels": ["topic of the application"],
        }

    def _create_node(self, label, properties):
        query = f"CREATE (n:{label}) SET n = $properties RETURN elementId(n) AS id"
        [row] = cypher(self._driver, query, properties=properties)
        self._nodes[row["id"]] = row | {"labels": [label], "properties": properties}

    def _create_link(self, source, name, properties, target):
        query = f"""MATCH (a) WHERE elementId(a) = $source MATCH (b) WHERE elementId(b) = $target
            CREATE (a)-[r:{name}]->(b) SET r = $properties RETURN elementId(r) AS id"""
        link = {"source": source, "type": name, "properties": properties, "target": target}
        [row] = cypher(self._driver, query, **link)
        self._links[row["id"]] = row | link
        self._ever_linked |= {source, target}

    def _labelled(self, label):
        """The nodes with a label, in an order that does not depend on where Neo4j put them."""
        nodes = cypher(self._driver, _NODES.replace("(n)", f"(n:{label})", 1))
        return sorted(nodes, key=lambda node: repr(sorted(node["properties"].items())))

    def _by_id(self, query, **parameters):
        return {row["id"]: row for row in cypher(self._driver, query, **parameters)}


def _without_marks(properties):
    return {key: value for key, value in properties.items() if not key.startswith("cotiles")}
