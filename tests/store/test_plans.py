"""Neo4j plans every shipped query under every kind of mapping, and none may scan for each row."""

import re
from concurrent.futures import ThreadPoolExecutor

import pytest

from cotiles.settings.mapping import MappingSettings
from cotiles.store.schema import Schema
from cotiles.store.shipped import query_text, shipped
from cotiles.store.store import open_store
from cotiles.store.upkeep.migrations import migrate

FOLDER = shipped("cypher")
QUERIES = [
    path.relative_to(FOLDER).with_suffix("").as_posix() for path in sorted(FOLDER.rglob("*.cypher"))
]
TWO_LABELS = {"actor_labels": ["User", "Shop"]}
PATTERN = {"match": "(source)--(event:Event)--(target)", "time": "event.key"}
# Planning is slow. All share one prefix, so a query that no mapping changes is planned only once.
SCHEMAS = {
    name: Schema(MappingSettings(**mapping), "x_")
    for name, mapping in {
        "one label": {},
        "a pattern": {"patterns": [PATTERN]},
        "one id property and two types": TWO_LABELS | {"relationship_types": ["MAILED", "PAID"]},
        "two id properties": TWO_LABELS | {"id_property": ["id", "no"]},
        "qualified ids": TWO_LABELS | {"id_property": ["id", "no"], "qualify_ids": True},
    }.items()
}
LOOKUP = re.compile(r":Actor\s*\{id:")
# Our own records are few, however large the graph is. Of some there is one for each model.
FEW_NODES = re.compile(r":Cotiles(Model|Lease|LoadCounter|Load|Run|Vocabulary|Names)\b")
ONE_NODE = re.compile(r":Cotiles(Model|Lease|LoadCounter|Names)\b")
ONE_COMMUNITY = re.compile(r"Community\(cotiles, id\) WHERE cotiles = \S+ AND id = \$")
REPEATS_ITS_RIGHT_SIDE = re.compile(r"Apply|CartesianProduct|Foreach|Repeat")


def sources(plan):
    return plan.get("children", [])


def operators(plan):
    yield plan
    for child in sources(plan):
        yield from operators(child)


def kind(plan):
    return plan["operatorType"].partition("@")[0]


def details(plan):
    return plan["args"].get("Details", "")


def gives_one_row(plan):
    """Whether an operator gives at most one row each time that it is started."""
    if kind(plan) == "EagerAggregation" and plan["args"]["EstimatedRows"] == 1:
        return True
    if re.search("Unwind|Expand|Union$", kind(plan)):
        return False
    if re.search("SemiApply|RollUpApply|Foreach", kind(plan)):
        return gives_one_row(sources(plan)[0])
    if sources(plan):
        return all(map(gives_one_row, sources(plan)))
    if re.search("UniqueIndexSeek|ByElementIdSeek", kind(plan)) and " = $" in details(plan):
        return True
    if ONE_COMMUNITY.search(details(plan)):
        return True
    is_one_row = re.search("Argument|EmptyRow|CountStore", kind(plan))
    return bool(is_one_row or ONE_NODE.search(details(plan)))


def repeated_scans(plan, is_repeated=False):
    if is_repeated and "Scan" in kind(plan) and not FEW_NODES.search(details(plan)):
        yield f"{kind(plan)} of {details(plan)} for each row"
    for side, child in enumerate(sources(plan)):
        is_inner = side == 1 and REPEATS_ITS_RIGHT_SIDE.search(kind(plan))
        has_many_rows = is_inner and not gives_one_row(sources(plan)[0])
        yield from repeated_scans(child, is_repeated or has_many_rows)


def unsought_labels(plan, schema):
    seeks = " ".join(details(one) for one in operators(plan) if re.search("Seek", kind(one)))
    for label, key in schema.mapping.id_properties.items():
        if f":{label}({key})" not in seeks:
            yield f"no seek in the index of {label}({key})"


def explain(database, statement):
    with database.session(write=True) as session:
        return session.run(f"EXPLAIN {statement}").consume().plan


def statements():
    """Each distinct statement, with the name of its query and the kind of its mapping."""
    found = {}
    for mapping, schema in SCHEMAS.items():
        for name in QUERIES:
            text = query_text(name)
            if re.search(r"(?m)^(CREATE|DROP|SHOW) (INDEX|CONSTRAINT)", text):
                continue
            # A hint and whatever is created or set take one name, so they are run for each.
            forms = [schema]
            if re.search(r"MERGE \(\w+:Actor", text):
                forms = list(schema.by_label().values())
            if re.search(r"(CREATE|USING INDEX) .*:INTERACTED|SET r\.labels", text):
                forms = [one for form in forms for one in form.by_type().values()]
            for form in forms:
                found.setdefault(form.render(text), (name, mapping, form))
    return found


@pytest.fixture
def indexed(bare_database):
    """A graph with the indexes of every schema, which Neo4j has not sampled yet."""
    with open_store(driver=bare_database) as store:
        for schema in SCHEMAS.values():
            migrate(store.under(schema))
            store.database.write("MATCH (node) DELETE node")
        yield store.database


def test_no_query_scans_for_each_row_and_every_lookup_of_an_actor_is_a_seek(indexed):
    slow = "UNWIND $ids AS id MATCH (a:Actor) WHERE toString(a.id) STARTS WITH id RETURN a"
    assert list(repeated_scans(explain(indexed, slow)))
    assert list(unsought_labels(explain(indexed, slow), SCHEMAS["one label"]))

    found = statements()
    with ThreadPoolExecutor(2) as pool:
        plans = list(pool.map(lambda statement: explain(indexed, statement), found))
    faults = []
    for (name, mapping, schema), plan in zip(found.values(), plans, strict=True):
        causes = list(repeated_scans(plan))
        if LOOKUP.search(query_text(name)):
            causes += unsought_labels(plan, schema)
        faults += [f"{name}, with {mapping}: {cause}" for cause in causes]
    assert len(plans) > len(QUERIES) > 100
    assert not faults, "\n".join(faults)
