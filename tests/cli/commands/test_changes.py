"""Clubs whose members all talk every day, so that what changes is known beforehand."""

import json
from itertools import combinations

import pandas as pd
import pytest
from fastapi.testclient import TestClient

import cotiles
from cotiles.engine.model import Model
from cotiles.explorer.viewer import viewer_app
from cotiles.queries.changes.comparison import compare
from cotiles.queries.changes.periods import changes_in_stream
from cotiles.queries.library import entry
from cotiles.settings.model import ModelSettings
from cotiles.store.past.recollection import Recollection
from cotiles.stream.interactions import Interaction, Interactions
from cotiles.stream.time import to_datetime
from tests.store.graphs import create, day, process, stream

MODEL = {"ttl": "2d", "window": "2d"}


def club(name, size):
    return [f"{name}{number}" for number in range(size)]


BEFORE = [
    (club("chess", 5), "chess"),
    (club("tea", 9), "tea"),
    (club("dinghy", 6), "sailing"),
    (club("yacht", 4), "sailing"),
    (club("film", 6), "silent"),
    (club("golf", 4), "golf"),
    (club("choir", 11), "song"),
]
AFTER = [
    ([*club("chess", 16), "tea8"], "chess"),
    (club("tea", 5), "tea"),
    (club("dinghy", 6) + club("yacht", 4), "sailing"),
    (club("film", 6), "talkies"),
    (club("judo", 4), "judo"),
    (club("choir", 11)[:7], "song"),
    (club("choir", 11)[7:], "song"),
]
ROWS = [
    Interaction(*pair, day(number + 0.5), [label])
    for number in range(10)
    for members, label in (BEFORE if number < 4 else AFTER)
    for pair in combinations(members, 2)
]


def changes(rows=ROWS, model=MODEL, **period):
    found = changes_in_stream(Interactions.from_rows(rows), ModelSettings(**model), **period)
    return [each for each in found.developments if each.kind != "attention"]


def test_each_planted_change_is_told_once_and_the_largest_first():
    found = changes(since=day(3.9))
    newcomers = {*club("chess", 16)[5:]}
    assert sorted((each.kind, sorted(each.actors)) for each in found) == sorted(
        (kind, sorted(actors))
        for kind, actors in [
            ("grew", [*newcomers, "tea8"]),
            ("joined", newcomers),
            ("moved", ["tea8"]),
            ("shrank", club("tea", 9)[5:]),
            ("left", club("tea", 8)[5:]),
            ("merged", club("yacht", 4)),
            ("grew", club("yacht", 4)),
            ("topic", []),
            ("ended", club("golf", 4)),
            ("born", club("judo", 4)),
            ("split", club("choir", 11)[7:]),
            ("shrank", club("choir", 11)[7:]),
        ]
    )
    told = {each.kind: each.sentence for each in reversed(found)}
    assert found[0].sentence == told["grew"]
    assert "(chess) grew from 5 to 17 members: 12 came and 0 went." in told["grew"]
    assert "talkies rose from 0% to 100% of its labels" in told["topic"]
    assert told["ended"].endswith("(golf) ended. Of its 4 members, 4 have gone quiet.")


def test_by_default_the_period_is_one_whole_window_however_lately_one_closed():
    assert changes() == []
    assert "born" in {each.kind for each in changes(until=day(6.01))}


def test_before_the_first_interaction_there_was_nothing():
    found = changes(since=day(-5), until=day(1))
    assert [each.kind for each in found] == ["born"] * len(BEFORE)


@pytest.mark.parametrize("seed", range(3))
def test_everyone_whose_primary_community_changed_is_named(seed):
    rows, model = stream(seed), {"ttl": "4d", "window": "2d"}
    since = rows[200].time

    def homes(rows):
        *_, last = cotiles.detect(Interactions.from_rows(rows), **model)
        return last.actors.set_index("id")["communityId"].dropna().to_dict()

    before, after = homes([row for row in rows if row.time <= since]), homes(rows)
    changed = {actor for actor in before | after if before.get(actor) != after.get(actor)}
    named = {actor for each in changes(rows, model, since=since) for actor in each.actors}
    assert named >= changed != set()


@pytest.mark.parametrize(
    ("stay_began", "told"),
    [
        (6, "newly needs attention"),
        (4, "now needs attention, in a stay dated back to {:%Y-%m-%d}"),
        (2, "needs attention again, in a stay that began on {:%Y-%m-%d}"),
    ],
)
def test_an_actor_is_called_new_to_the_queue_only_if_its_stay_began_in_the_period(stay_began, told):
    def recalled(instant):
        model = Model(ModelSettings(**MODEL))
        list(
            model.feed(Interactions.from_rows(row for row in ROWS if row.time <= instant), instant)
        )
        return Recollection(model.snapshot())

    before, after = recalled(day(5.5)), recalled(day(7.5))
    since = to_datetime(day(stay_began + 0.5))
    before.actors["tea0"]["needsAttention"] = False
    after.actors["tea0"].update(needsAttention=True, attentionSince=since, attentionReason="Why.")
    sentences = [each.sentence for each in compare(before, after)]
    assert f"tea0 {told.format(since)}. Why." in sentences


def test_an_empty_period_is_refused(cli):
    pd.DataFrame([("a", "b", "2024-01-01")], columns=["source", "target", "time"]).to_csv(
        "talk.csv", index=False
    )
    outcome = cli("changes", "talk.csv", "--from", "2024-01-01")
    assert outcome.code == 2
    assert "The period is empty" in outcome.err


def test_the_graph_tells_the_same_as_the_stream_in_the_terminal_and_the_api(database, store, cli):
    create(database, [row for row in ROWS if row.time < day(7)])
    process(store, MODEL, history=2)
    # A window has just closed, and `movers` looks past it.
    assert {row["id"] for row in entry("movers").run(store)} >= set(club("chess", 16)[5:])
    create(database, [row for row in ROWS if row.time >= day(7)])
    process(store, MODEL)
    since = to_datetime(day(3.9)).isoformat()
    wanted = changes_in_stream(Interactions.from_rows(ROWS), ModelSettings(**MODEL), day(3.9))
    rows = wanted.as_answer().rows
    assert json.loads(cli("changes", "--from", since, "--format", "json").out) == rows
    client = TestClient(viewer_app(store), base_url="http://localhost")
    answer = client.get("/api/changes", params={"from": since, "limit": 500}).json()
    assert answer["changes"]["items"] == rows
    assert client.get("/api/changes", params={"to": "soon"}).status_code == 422
    then = client.get("/api/communities", params={"at": since}).json()
    assert then["totals"]["communities"] == len(BEFORE)
