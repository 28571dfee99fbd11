import shlex

import pytest

from cotiles.localdb.server import home_of, local_server
from cotiles.settings.localdb import LocalSettings
from cotiles.settings.sources import load
from cotiles.store.demo import has_data
from tests.indexes import DEMO
from tests.server import SHORT_LIVED

OWN = "source,target,timestamp\nann,bob,2020-01-01\nbob,cy,2020-01-02\ncy,ann,2020-01-03\n"
ACTORS = "MATCH (a:Actor) RETURN count(a) AS n"


@pytest.fixture
def own_file(tmp_path):
    (tmp_path / "own.csv").write_text(OWN)
    return tmp_path / "own.csv"


@pytest.mark.names(**DEMO)
def test_on_the_users_server_it_keeps_apart_and_can_be_removed(database, cli, cli_json, own_file):
    def nodes():
        # The counter of loads never goes back, so that no number is given twice.
        return sorted(map(str, cli_json("query", "MATCH (n:!CotilesLoadCounter) RETURN n")))

    assert cli("run", own_file, "--ttl", "9d").code == 0
    before = nodes()
    refused = cli("demo")
    assert (refused.code, nodes()) == (2, before)
    assert "--beside" in refused.err
    assert "DemoActor" in cli("demo", "--beside").out
    assert len(cli_json("outliers", "--demo", "--limit", 0)) == 432
    assert len(cli_json("outliers", "--limit", 0)) == 3
    cli("query", "MATCH (a:DemoActor) WITH a LIMIT 1 CREATE (a)-[:LIKES]->(:DemoActor {id: 'me'})")
    assert cli("demo", "--remove").out == "Removed the demo's graph.\n"
    added = "MATCH (a)-[:LIKES]->(me {id: 'me'}) DETACH DELETE a, me RETURN count(*) AS kept"
    assert cli_json("query", added) == [{"kept": 1}]
    assert nodes() == before


def test_a_newcomer_sees_the_sample_and_then_only_their_own_data(
    no_other_neo4j, cli, cli_json, tmp_path
):
    settings = tmp_path / "cotiles.toml"
    settings.write_text('ttl = "1s"\nactor_labels = ["Person"]\nprefix = "mine_"\n')
    own = load(LocalSettings)
    # Each server is held, or it would start anew for every command.
    with local_server(own.of_demo(), SHORT_LIVED):
        shown = cli("demo").out
        settings.unlink()
        assert "synthetic" in shown
        assert all(found in shown for found in ("changed hands", "is fading", "merged on"))
        assert "ttl of 60d:\n432 active actors" in shown
        cypher = shown[shown.index("MATCH") : shown.index("LIMIT 5") + len("LIMIT 5")]
        answer = cli("query", cypher)
        assert answer.out in shown
        assert len(answer.out.splitlines()) > 2
        assert "demo" in answer.err
        *reading, _ = [line for line in shown.splitlines() if line.startswith("  cotiles ")]
        assert [cli(*shlex.split(line)[1:]).code for line in reading] == [0, 0, 0, 0]
        assert not has_data(own)
        home_of(own).password()  # From now on the newcomer has a local Neo4j too.
        assert cli_json("query", ACTORS, "--demo") == [{"n": 479}]
    with local_server(own, SHORT_LIVED):
        assert cli("query", "CREATE (:Actor {id: 'ann'})").code == 0
        assert cli_json("query", ACTORS) == [{"n": 1}]
    assert cli("demo", "--remove").code == 0
    assert (has_data(own.of_demo()), has_data(own)) == (False, True)
