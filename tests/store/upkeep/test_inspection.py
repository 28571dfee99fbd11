import tomllib
from pathlib import Path

import pytest

from tests.store.graphs import create, cypher, day, triangle


@pytest.fixture
def init(database, cli):
    """Runs `init` on a graph with three actors, and returns the settings that it wrote."""
    create(database, triangle(day(0)))

    def run(*flags):
        outcome = cli("init", *flags)
        assert outcome.code == 0, outcome.err
        file = Path("cotiles.toml")
        settings = tomllib.loads(file.read_text())
        file.unlink()
        return settings

    return run


def test_a_graph_of_actors_and_interactions_alone_gets_no_prefix(database, init):
    cypher(database, "MATCH (a)-[r]->() SET a.cotilesLoad = 1, r.cotilesLoad = 1")
    cypher(database, "CREATE (:CotilesLoad)")
    assert "prefix" not in init()


@pytest.mark.parametrize(
    "other_data",
    [
        "CREATE (:Team)",
        "CREATE ()",
        "MATCH (a:Actor {id: 'a'}) SET a.age = 40",
        "MATCH (a:Actor {id: 'a'}) CREATE (a)-[:MANAGES]->(a)",
        "MATCH (:Actor {id: 'a'})-[r]->() SET r.size = 512",
    ],
)
def test_a_graph_with_other_data_gets_a_prefix_though_no_name_clashes(database, init, other_data):
    cypher(database, other_data)
    assert init()["prefix"] == "cotiles_"


def test_a_prefix_that_the_user_chose_stands_even_if_it_is_empty(database, init):
    cypher(database, "CREATE (:Team)")
    assert init("--prefix", "risk_")["prefix"] == "risk_"
    assert "prefix" not in init("--prefix", "")


@pytest.mark.names(prefix="cotiles_")
def test_a_lost_settings_file_is_written_again_from_the_model_under_the_prefix(database, init, cli):
    cypher(database, "CREATE (:Team)")
    assert cli("run", "--prefix", "cotiles_", "--ttl", "4d", "--window", "2d").code == 0
    assert init() == {"prefix": "cotiles_", "ttl": "4d", "window": "2d"}
