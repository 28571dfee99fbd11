import json
from pathlib import Path

import pytest

import cotiles
from cotiles.errors import InputError
from cotiles.store.verdicts import read_verdicts, set_verdict
from cotiles.stream.interactions import Interaction
from cotiles.stream.time import to_datetime
from tests.store.graphs import (
    SETTINGS,
    assert_analyzed,
    create,
    cypher,
    day,
    last_transaction,
    process,
    processor,
    stream,
    triangle,
)


def judged(driver, prefix=""):
    query = "MATCH (a:Actor) WHERE a.@verdict IS NOT NULL RETURN a.id AS id, a.@verdict AS verdict"
    return {row["id"]: row["verdict"] for row in cypher(driver, query.replace("@", prefix))}


def test_verdicts_set_by_cypher_give_what_detect_gives_for_them(database, store):
    rows = stream(days=4, rows=80)
    verdicts = {"a0": "confirmed", "a1": " Confirmed", "a5": "dismissed", "a8": "dismissed"}
    create(database, rows)
    with processor(store, service=True, clock="event") as service:
        service.score()
        cypher(
            database,
            "MATCH (a:Actor) SET a.verdict = $given[a.id]",
            given=verdicts | {"a2": "dismised", "a3": [1]},
        )
        outcome = service.score()
    assert outcome.actors_written > 2
    assert "2 verdicts spelled neither confirmed nor dismissed" in outcome.notices[0]
    assert_analyzed(database, rows, model=SETTINGS | {"verdicts": verdicts})
    assert {one.at for one in read_verdicts(store).verdicts.values()} == {rows[-1].time}

    process(store)
    before = last_transaction(database)
    process(store)
    assert last_transaction(database) == before
    cypher(database, "MATCH (a:Actor) REMOVE a.verdict")
    assert process(store).notices == ()
    assert_analyzed(database, rows)


def test_verdicts_outlive_inactivity_a_rebuild_and_an_uninstall_but_not_forget(database, cli):
    create(database, [*triangle(day(0)), Interaction("c", "d", day(0))])
    Path("first.csv").write_text("id,verdict\nb,confirmed\nnobody,dismissed\n")
    assert cli("run", "--ttl", "4d", "--window", "2d", "--verdicts", "first.csv").code == 0
    assert cli("review", "dismiss", "a", "d", "--note", "=fine").code == 0
    exported = cli("review", "list", "--format", "csv").out
    assert exported.splitlines()[1] == "a,dismissed,'=fine,2024-01-01T00:00:00+00:00"

    create(database, triangle(day(5), "xyz"))
    assert cli("run", "--verdicts", "first.csv").code == 0
    assert cli("rebuild").code == 0
    assert cli("review", "list", "--format", "csv").out == exported
    [figures] = json.loads(cli("review", "quality", "--format", "json").out)
    assert (figures["confirmed"], figures["learned"]) == (0, None)

    assert cli("review", "clear", "a", "b").code == 0
    assert judged(database) == {"d": "dismissed"}
    Path("all.csv").write_text(exported)
    assert "Imported 3 verdicts" in cli("review", "import", "all.csv").out
    assert cli("review", "list", "--format", "csv").out == exported

    assert cli("forget", "d", "--yes").code == 0
    assert "stay on 2 actors" in cli("uninstall", "--yes").out
    assert judged(database) == {"a": "dismissed", "b": "confirmed"}


def test_an_applications_own_verdict_is_never_written_over(database, store):
    create(database, triangle(day(0)))
    cypher(database, "MATCH (a:Actor) SET a.verdict = {a: 'guilty', b: 'dismised'}[a.id]")
    with pytest.raises(InputError, match="'a' has verdict = 'guilty'"):
        set_verdict(store, ["b", "a"], "dismissed")
    set_verdict(store, ["b"], "dismissed")
    with cotiles.connect(prefix="x_") as graph:
        graph.review("a", "confirmed", "seen")
        graph.process(**SETTINGS)
        [row] = graph.verdicts().to_numpy().tolist()
    assert row == ["a", "confirmed", "seen", to_datetime(day(0))]
    assert judged(database) == {"a": "guilty", "b": "dismissed"}
    assert judged(database, "x_") == {"a": "confirmed"}
