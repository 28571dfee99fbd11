from cotiles.store.writeback.features import FeatureWriter
from tests.store.graphs import create, cypher, day, last_transaction, process, triangle

THEIR_NODES = """MATCH (n) WHERE NOT n.id IN ['a', 'b', 'c'] OR n.id IS NULL
RETURN properties(n) AS values ORDER BY n.id"""


def test_a_dry_run_counts_only_ours_and_writes_nothing(database, store, cli):
    create(database, triangle(day(0)))
    process(store)
    cypher(database, "MATCH (a:Actor) CREATE (a)-[:MEMBER_OF]->(:Community)")
    cypher(database, "CREATE (:Actor {id: 'guest', outlierScore: 7})")
    before = last_transaction(database)
    lines = [" ".join(line.split()) for line in cli("uninstall", "--dry-run").out.splitlines()]
    assert last_transaction(database) == before
    expected = {"1 node Community", "3 relationship MEMBER_OF", "3 actor property outlierScore"}
    assert expected | {"1 record CotilesModel"} <= set(lines)


def test_the_applications_values_stay_on_nodes_that_have_no_score_of_ours(database, store, cli):
    create(database, triangle(day(0)))
    process(store)
    FeatureWriter(store, "scan").actors({"a": {"scanRole": "hub"}})
    theirs = [
        {"id": "admin", "communityRole": "admin", "outlierScore": 7},
        {"id": "idle", "outlierScore": 8, "scanRole": "porter"},
    ]
    cypher(database, "UNWIND $rows AS row CREATE (a:Actor) SET a = row", rows=theirs)
    team = {"communityRole": "core", "coreCommunityIds": [1]}
    cypher(database, "CREATE (n:Team) SET n = $team", team=team)
    for later in (1, 2):
        create(database, triangle(day(later)))
        process(store)
    FeatureWriter(store, "scan").actors({"idle": {"scanRole": "hub"}})
    assert cli("uninstall").code == 0
    assert [row["values"] for row in cypher(database, THEIR_NODES)] == [*theirs, team]
