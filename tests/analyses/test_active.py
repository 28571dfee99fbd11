import json
import re
from itertools import combinations

import pandas as pd
import pytest

import cotiles
from cotiles.analyses.active.history import live_around
from cotiles.analyses.source import GraphSource
from cotiles.errors import InputError
from cotiles.store.store import open_store
from cotiles.stream.time import parse_duration

COLUMNS = ["source", "target", "timestamp", "labels"]


def talks():
    """Ann talked visas with one trio in January and with another in June; a chain leads away."""
    rows = [(*pair, "2024-01-10", "visas") for pair in combinations(["ann", "bo", "cy", "di"], 2)]
    rows += [(*pair, "2024-06-10", "visas") for pair in combinations(["ann", "ed", "flo", "7"], 2)]
    rows += [("ed", "flo", "2024-06-12", "trains;visas"), ("ann", "ann", "2024-06-12", "visas")]
    rows += [("flo", "gus", "2024-06-01", "food"), ("gus", "hal", "2024-06-01", "food")]
    rows += [("hal", "ivy", "2024-06-01", "food"), ("ivy", "jo", "2024-06-01", "ferries")]
    return pd.DataFrame(rows, columns=COLUMNS)


@pytest.fixture
def file(tmp_path):
    talks().to_csv(tmp_path / "talks.csv", index=False)
    return tmp_path / "talks.csv"


def members(outcome):
    return {row["actor"] for row in json.loads(outcome.out)}


def test_the_group_is_that_of_the_moment_the_most_active_first(file):
    now = cotiles.active(file, "ann", "Visas")
    assert now.drop(columns="activeness").values.tolist() == [
        ["ed", 4, 1, 3],
        ["flo", 4, 1, 3],
        ["7", 3, 1, 3],
        ["ann", 3, 0, 3],
    ]
    then = cotiles.active(talks(), "ann", ["visas"], at="2024-02-01")
    assert set(then["actor"]) == {"ann", "bo", "cy", "di"}


def test_over_a_long_lookback_it_is_the_decay_that_leaves_old_friends_out(file):
    def found(threshold):
        table = cotiles.active(file, "ann", "visas", lookback="inf", min_activeness=threshold)
        return set(table["actor"])

    assert found(0) - found(0.1) == {"bo", "cy", "di"}


def test_an_interaction_stops_counting_at_the_instant_that_it_expires(file):
    assert len(cotiles.active(file, "bo", "visas", ttl="10d", at="2024-01-19T23:59:59Z")) == 4
    assert cotiles.active(file, "bo", "visas", ttl="10d", at="2024-01-20").empty


def test_an_edge_that_was_removed_holds_no_group_together(tmp_path):
    lines = [
        "+ a b 100 x",
        "+ b c 100 x",
        "+ a c 100 x",
        "+ a c 150 x",
        "- a c 160 x",
        "- a c 300 x",
    ]
    (tmp_path / "tiles.tsv").write_text("\n".join(lines).replace(" ", "\t") + "\n")
    assert len(cotiles.active("tiles.tsv", "a", "x", at=200)) == 3
    assert cotiles.active("tiles.tsv", "a", "x", at=300).empty


@pytest.mark.parametrize(
    ("asked", "cause"),
    [
        ("ann --k 5", "under --k 5: 'ann' is in no 5-core within 2 hops"),
        ("ann --min-activities 4", "under --min-activities 4: 'ann' has 3 on the topics"),
        ("ed --min-activities 4", "'ed' is in no 2-core of actors with that many"),
        ("ann --min-activeness 0.9", "under --min-activeness 0.9: 'ann' has an activeness of 0."),
        ("ed --k 4 --min-activeness 1", "under --k 4"),
        ("bo", "'bo' has no live edge in the 60d up to 2024-06-12"),
        ("ed --at 2020-01-01", "'ed' has no live edge"),
    ],
)
def test_an_empty_answer_names_the_condition_and_flags_that_give_an_answer(cli, file, asked, cause):
    command = ("active", *asked.split(), file, "--about", "visas", "--format=json")
    outcome = cli(*command)
    assert (outcome.code, members(outcome)) == (0, set())
    assert cause in outcome.err
    advice = re.search(r"(?:one with|Try) (--.*?)(?:,|\.$)", outcome.err.strip())[1]
    assert asked.split()[0] in members(cli(*command, *advice.split()))


def test_an_actor_who_never_touched_the_topic_is_told_its_own(file):
    assert "one of its topics: 'food'" in cotiles.active(file, "gus", "visas").attrs["reason"]


@pytest.mark.parametrize(
    ("actor", "about", "code", "message"),
    [
        ("anne", "visas", 2, "Did you mean 'ann'?"),
        ("ann", "visa", 2, "has the topic 'visa' in the 60d up to 2024-06-12T00:00:00+00:00. Did"),
        ("ann", "ferries", 2, "most used labels are 'visas', 'food', 'trains'"),
        ("ann", "visas,opera", 0, "has the topic 'opera'"),
        ("ann", " , ", 2, "no topic"),
    ],
)
def test_an_unknown_actor_or_topic_is_named(cli, file, actor, about, code, message):
    outcome = cli("active", actor, file, "--about", about)
    assert (outcome.code, message in outcome.err) == (code, True)


def test_the_graph_answers_as_the_file_does_from_the_neighbourhood_alone(cli, database):
    assert "no interaction" in cli("active", "ann", "--about=visas").err
    rows = talks()
    with cotiles.connect() as graph:
        graph.write(rows)
        for asked in [{}, {"at": "2024-02-01"}, {"lookback": "inf", "hops": 1, "k": 3}]:
            expected = cotiles.active(rows, "ann", "visas", **asked)
            pd.testing.assert_frame_equal(graph.active("ann", "visas", **asked), expected)
        database.execute_query("MATCH (a:Actor {id: '7'}) SET a.id = 7")
        assert 7 in set(graph.active("7", "visas")["actor"])
        with pytest.raises(InputError, match="No actor has the id 'nobody'"):
            graph.active("nobody", "visas")
    with open_store() as store:
        history, span = GraphSource(store), parse_duration("60d")
        read = live_around(history, "ann", 1, history.moment(None, span), span)
    assert set(read.actors) == {"ann", "ed", "flo", 7, "gus"}


def test_a_written_group_is_kept_up_to_date_by_the_job(cli, database):
    def written():
        text = """MATCH (g:ActiveGroup) OPTIONAL MATCH (a)-[r:ACTIVE_IN]->(g) WHERE r.activeness > 0
                  RETURN g.actor, g.about, g.reason, collect(a.id)"""
        ((actor, about, reason, ids),) = database.execute_query(text).records
        assert (actor, about) == ("ann", ["visas"])
        return reason or set(ids)

    with cotiles.connect() as graph:

        def add(rows):
            graph.write(rows)
            graph.process()

        add(talks().query("timestamp < '2024-02'"))
        assert cli("active", "ann", "--about=visas", "--k=3", "--write").code == 0
        assert written() == {"ann", "bo", "cy", "di"}
        add(talks().query("timestamp > '2024-02'"))
        assert cli("job", "active").code == 0
        assert written() == {"ann", "ed", "flo", "7"}
        add(pd.DataFrame([("ann", "ed", "2024-12-01", "food")], columns=COLUMNS))
        assert cli("job", "active").code == 0
        assert "has the topic 'visas'" in written()


def test_a_moment_whose_interactions_were_deleted_is_refused(database):
    with cotiles.connect(on_expiry="delete", history=1) as graph:
        graph.write(talks())
        graph.process()
        assert len(graph.active("ann", "visas")) == 4
        with pytest.raises(InputError, match="been deleted"):
            graph.active("ann", "visas", at="2024-02-01")
