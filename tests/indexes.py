"""The indexes of the tests' models, which are all made before the first test.

Each change to the indexes makes Neo4j discard every plan, and planning the queries of one `run`
again takes seconds. So a test that installs a model under names of its own declares them, as in
`@pytest.mark.names(prefix="y_", actor_labels=["User"])`.
"""

from cotiles.settings.mapping import MappingSettings
from cotiles.store import demo
from cotiles.store.schema import Schema
from cotiles.store.upkeep.migrations import needed_indexes

STAFF = {
    "prefix": "m_",
    "actor_labels": ["Staff member"],
    "id_property": ["staff no"],
    "relationship_types": ["WROTE"],
    "time_property": "sent",
    "time_type": "seconds",
    "labels_property": "tags",
    "labels_delimiter": "|",
}
"""Other names throughout. Tests that use these share their plans."""
DEMO = {"prefix": demo.PREFIX, **dict(demo.MAPPING)}
UNDECLARED = ({}, {"prefix": "x_"}, STAFF)
"""The names that any test may use."""


def make_indexes(driver, tests):
    """Make the indexes for the names that these tests declare, and wait until they can be used."""
    declared = [marker.kwargs for test in tests for marker in test.iter_markers("names")]
    statements = {
        index.target: index.statement
        for names in (*UNDECLARED, *declared)
        for index in needed_indexes(_schema(**names))
    }
    with driver.session() as session:
        with session.begin_transaction() as transaction:
            for statement in statements.values():
                transaction.run(statement)
        session.run("CALL db.awaitIndexes()").consume()


def index_ids(driver):
    """An index that was dropped and made again has a new id."""
    return driver.execute_query("SHOW INDEXES YIELD id RETURN collect(id)").records[0].value()


def drop_schema(driver):
    listings = {"CONSTRAINT": "SHOW CONSTRAINTS", "INDEX": "SHOW INDEXES WHERE type <> 'LOOKUP'"}
    for kind, listing in listings.items():
        names = [record["name"] for record in driver.execute_query(listing).records]
        with driver.session() as session, session.begin_transaction() as transaction:
            for name in names:
                transaction.run(f"DROP {kind} `{name.replace('`', '``')}`")


def _schema(prefix="", **mapping):
    return Schema(MappingSettings(**mapping), prefix)
