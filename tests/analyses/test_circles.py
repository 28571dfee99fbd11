import json
from itertools import combinations

import networkx as nx
import pandas as pd
import pytest

import cotiles
from cotiles.errors import InputError
from tests.methods.amen import slow

CLUBS = {"chess": "abcdef", "choir": "ghijk", "rowing": "lmno"}
EGO = "z"


def club_rows(day="2024-03-01"):
    """Three clubs, and somebody who chats with the first two."""
    rows = [(*pair, club) for club, members in CLUBS.items() for pair in combinations(members, 2)]
    rows += [(EGO, member, "smalltalk") for member in CLUBS["chess"] + CLUBS["choir"]]
    rows += [("l", "a", "smalltalk"), ("m", "y", "rowing")]
    return pd.DataFrame(rows, columns=["source", "target", "labels"]).assign(timestamp=day)


def club_network():
    network = nx.Graph()
    for row in club_rows().itertuples():
        network.add_edge(row.source, row.target)
        network.nodes[row.source][row.labels] = network.nodes[row.target][row.labels] = 1
    return network


@pytest.fixture
def clubs(tmp_path):
    club_rows().to_csv(tmp_path / "clubs.csv", index=False)
    return tmp_path / "clubs.csv"


def test_every_community_is_ranked_by_the_normality_of_its_core():
    memberships = list(cotiles.detect(club_rows()))[-1].memberships.query("role == 'core'")
    expected = {
        community: slow.normality(club_network(), set(members))
        for community, members in memberships.groupby("communityId")["actor"]
    }
    table = cotiles.circles(club_rows())
    assert len(table) >= 3
    assert table.set_index("communityId")["normality"].to_dict() == pytest.approx(expected)
    assert table["normality"].is_monotonic_increasing


def test_neighbourhoods_of_three_or_more_are_ranked_oddest_first(cli, clubs):
    network = club_network()
    expected = {
        actor: slow.normality(network, {actor, *network[actor]}, "l2")
        for actor in set(network) - {"y"}
    }
    rows = json.loads(cli("circles", clubs, "--neighbourhoods", "--norm=l2", "--format=json").out)
    assert {row["actor"]: row["normality"] for row in rows} == pytest.approx(expected)
    assert rows[0]["normality"] == pytest.approx(min(expected.values()))


def test_a_given_group_is_assessed_under_top_k(cli, clubs):
    (row,) = json.loads(
        cli("circles", clubs, "--members=a,b,l", "--norm=top-2", "--format=json").out
    )
    assert row["normality"] == pytest.approx(slow.normality(club_network(), set("abl"), 2))
    assert row["focusWeights"] == [0.5, 0.5]


def test_an_egos_circles_are_its_clubs(clubs):
    table = cotiles.circles(clubs, ego=EGO)
    assert {row.focus[0]: "".join(row.members) for row in table.itertuples()} == {
        club: CLUBS[club] for club in ("chess", "choir")
    }


def test_an_egos_normality_is_the_mean_over_all_its_circles(cli, clubs):
    others = club_network()
    others.remove_node(EGO)
    expected = sum(slow.normality(others, set(CLUBS[club])) for club in ("chess", "choir")) / 2
    for summary in ({}, {"summary": 1}):
        table = cotiles.circles(clubs, ego=EGO, **summary)
        assert table.attrs["egoNormality"] == pytest.approx(expected)
    assert f"mean normality {expected:.2f}" in cli("circles", clubs, "--ego", EGO).out
    assert cotiles.circles(clubs, ego="y").attrs["egoNormality"] is None


def test_a_summary_follows_the_weights(cli, clubs):
    asked = ("circles", clubs, "--ego", EGO, "--summary=1", "--normality=0", "--diversity=0")
    out = cli(*asked).out
    assert f"coverage {6 / 11:.2f}" in out
    assert "chess" in out and "choir" not in out


def test_node_properties_of_a_graph_without_times_are_attributes(tmp_path, cli):
    network = nx.karate_club_graph()
    nx.write_gml(network, tmp_path / "karate.gml")
    hi = [actor for actor, club in network.nodes(data="club") if club == "Mr. Hi"]
    plain = nx.Graph(network.edges)
    nx.set_node_attributes(plain, dict.fromkeys(hi, 1), "hi")
    members = ",".join(map(str, hi))
    outcome = cli(
        "circles", "karate.gml", "--attributes=club", "--members", members, "--format=json"
    )
    for row in (
        json.loads(outcome.out)[0],
        cotiles.circles(network, attributes=["club"], members=hi).iloc[0],
    ):
        assert row["focus"] == ["club=Mr. Hi"]
        assert row["normality"] == pytest.approx(slow.normality(plain, set(hi)))


@pytest.mark.parametrize(
    ("flags", "code", "message"),
    [
        (["--ego", "nobody"], 2, "'nobody' is unknown"),
        (["--ego", "y"], 0, "y has no circles"),
        (["--ego", "a", "--neighbourhoods"], 2, "only one of"),
        (["--members", "a"], 2, "at least two members"),
        (["--attributes", "age"], 2, "has the property 'age'"),
        (["--norm", "top-0"], 2, "not a norm"),
        (["--normality=0", "--coverage=0", "--diversity=0"], 2, "a weight above 0"),
        (["--at", "2030-01-01"], 2, "empty"),
        (["--write"], 2, "takes no files"),
    ],
)
def test_a_question_with_no_answer_says_why(cli, clubs, flags, code, message):
    outcome = cli("circles", clubs, *flags)
    assert (outcome.code, message in outcome.err) == (code, True)


def query(driver, text):
    return [record.values() for record in driver.execute_query(text).records]


CIRCLES = """MATCH (a)-[:IN_CIRCLE]->(c:Circle) WITH c, a ORDER BY a.id
             RETURN c.ego, c.focus[0], collect(a.id) ORDER BY c.focus[0]"""


def test_the_graph_gives_what_files_give_and_keeps_what_is_written(cli, database, clubs):
    assert cli("run", clubs).code == 0
    assert cli("circles", "--write", "--limit=1").code == 0
    written = "MATCH (c:Community {active: true}) RETURN c.id, c.normality, c.focus ORDER BY c.id"
    expected = cotiles.circles(clubs).sort_values("communityId")
    assert (
        query(database, written) == expected[["communityId", "normality", "focus"]].values.tolist()
    )

    with cotiles.connect() as graph:
        for _ in range(2):
            found = graph.circles(ego=EGO, write=True)
        pd.testing.assert_frame_equal(found, cotiles.circles(clubs, ego=EGO))
        assert query(database, CIRCLES) == [[EGO, c, list(CLUBS[c])] for c in ("chess", "choir")]

        query(database, "MATCH (a:Actor) WHERE a.id < 'g' SET a.`home town` = 'Oslo'")
        by_town = graph.circles(members="a,b,c", attributes=["home town"])
        assert by_town["focus"][0] == ["home town=Oslo"]
        with pytest.raises(InputError, match="Did you mean 'home town'"):
            graph.circles(attributes=["hometown"])


def test_the_job_keeps_communities_neighbourhoods_and_named_egos_up_to_date(
    cli, database, monkeypatch
):
    monkeypatch.setenv("COTILES_CIRCLES_EGOS", EGO)
    monkeypatch.setenv("COTILES_CIRCLES_NEIGHBOURHOODS", "true")
    scored = "MATCH (a:Actor) WHERE a.neighbourhoodNormality IS NOT NULL RETURN a.id ORDER BY a.id"
    assessed = "MATCH (c:Community) RETURN DISTINCT c.active = (c.normality IS NOT NULL)"
    with cotiles.connect() as graph:
        graph.write(club_rows())
        graph.process()
        assert cli("job", "circles").code == 0
        assert (len(query(database, CIRCLES)), len(query(database, scored))) == (2, 16)

        graph.write(club_rows("2024-09-01").query("labels == 'choir'"))
        graph.process()
    assert cli("job", "circles").code == 0
    assert query(database, CIRCLES) == []
    assert query(database, scored) == [[member] for member in CLUBS["choir"]]
    assert query(database, assessed) == [[True]]
