"""On each example graph, `init` writes the manual's recipe and `run` equals `analyze`."""

import re
import tomllib
from pathlib import Path

import pytest

from cotiles.settings.mapping import MappingSettings
from tests.store.discovery.examples import EXAMPLES, recipe, recipe_settings
from tests.store.discovery.sketch import GraphSketch
from tests.store.graphs import assert_analyzed, count, last_transaction

AUTO = {"ttl": "auto", "window": "auto"}
COMMON = {"prefix": "cotiles_", **AUTO}


def with_its_names(title):
    names = pytest.mark.names(prefix=COMMON["prefix"], **recipe_settings(title))
    return pytest.param(title, marks=names)


@pytest.mark.parametrize("title", [with_its_names(title) for title in EXAMPLES])
def test_an_example_graph_gives_what_analyze_gives(title, database, shared_data, cli):
    graph, file = GraphSketch(), Path("cotiles.toml")
    rows = EXAMPLES[title](graph, shared_data)
    graph.create(database)
    before = last_transaction(database)

    proposed = cli("init")
    assert (proposed.code, last_transaction(database)) == (0, before), proposed.err
    if title == "PaySim":
        assert "No interactions were found" in proposed.out
        assert "cotiles run" not in proposed.out
        file.write_text(
            "".join(f'{key} = "{value}"\n' for key, value in COMMON.items()) + recipe(title)
        )
    assert tomllib.loads(file.read_text()) == COMMON | recipe_settings(title)
    uncommented = re.sub(r"(?m)^# (?=\[\[|(match|time|labels|amount) = )", "", file.read_text())
    offered = MappingSettings(patterns=tomllib.loads(uncommented)["patterns"]).patterns
    assert len(offered) > len(recipe_settings(title).get("patterns", [])) or title == "PaySim"

    outcome = cli("run")
    assert outcome.code == 0, outcome.err
    mapping = MappingSettings(**recipe_settings(title))
    [(label, key)] = mapping.id_properties.items()
    query = f"MATCH (a:{label}) RETURN a.{key}, a.{mapping.name_property}"
    actors = dict(map(tuple, database.execute_query(query).records))
    names = {actor: name for actor, name in actors.items() if name is not None}
    model = AUTO | {"names": names or None}
    assert_analyzed(database, rows, "cotiles_", f"a.{key}", model=model, idle=actors)
    assert count(database, "(:cotiles_Community {cotiles: true})") > 0
