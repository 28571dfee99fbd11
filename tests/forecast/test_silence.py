import json
import random

import pandas as pd
import pytest
from fastapi.testclient import TestClient

import cotiles
from cotiles.explorer.viewer import viewer_app
from cotiles.forecast.activity import describe, summarise
from cotiles.output.folder_reader import folder_table
from cotiles.stream.interactions import Interaction, Interactions
from tests.store.graphs import cypher

SETTINGS = {"ttl": "20d", "window": "10d"}
FLAGS = ("--ttl", "20d", "--window", "10d")
DAY = 86_400
PROPERTIES = ["silenceRisk", "silenceImpact", "silenceReason", "dropoutReason", "lastSeenAt"]


def club(days):
    """Three hosts, a visitor each day, and members who stay 40 days and fade in their last ten."""
    draw, rows = random.Random(0), []
    for day in range(days):
        rows += [(*pair, day * DAY) for pair in ("ab", "bc", "ca")]
        rows += [("a", "a", day * DAY + 3)] * (day % 2)
        rows += [(f"visitor{day}", draw.choice("abc"), day * DAY + 1)]
        for joined in range(day - 32, day + 1):
            if joined % 10 == 0:
                rows += [(f"member{joined}-{n}", "a", day * DAY + 2) for n in range(4)]
    return pd.DataFrame(rows, columns=["source", "target", "timestamp"])


@pytest.fixture(scope="module")
def windows():
    found = cotiles.detect(club(81), forecast=True, **SETTINGS)
    return [window.actors.set_index("id") for window in found]


def test_features_count_each_window_and_leave_out_loops_and_removals():
    rows = [("a", "b", 5), ("a", "b", 22), ("c", "a", 24), ("a", "a", 29), ("a", "b", 29, (), True)]
    stream = Interactions.from_rows(Interaction(*row) for row in rows)
    features = describe([summarise(stream.between(end - 10, end), end, 10) for end in (30, 20, 10)])
    assert features.index.tolist() == ["a", "b", "c"]
    assert features["interactions"].tolist() == [2, 1, 1]
    assert features["interactions-2"].tolist() == [1, 1, 0]
    assert features["shareSent"].tolist() == [0.5, 0, 1]
    assert features["sendingParts"].tolist() == [1, 0, 1]
    # The rows are 24 and 18 parts old, which is four and three whole spells of five.
    assert features["freshParts"].tolist() == [1 / 16 + 1 / 8, 1 / 16, 1 / 8]
    assert features["idle"].tolist() == pytest.approx([0.6, 0.8, 0.6])
    assert features["age"].tolist() == pytest.approx([2.5, 2.5, 0.6])


def test_the_rhythm_counts_days_and_spells_and_takes_a_loop_for_sending():
    days = [("a", "a", 20), ("b", "a", 40), ("a", "b", 50), ("a", "b", 52), ("a", "a", 60)]
    rows = [*days, ("a", "a", 60), ("c", "c", 60)]
    stream = Interactions.from_rows(Interaction(*row) for row in rows)
    features = describe([summarise(stream.between(end - 30, end), end, 30) for end in (60, 30)])
    assert features.index.tolist() == ["a", "b"]
    found = features.loc["a"]
    assert found["sending lately"] == pytest.approx(sum(0.5 ** (ago / 5) for ago in (0, 8, 10, 40)))
    assert found["spells lately"] == pytest.approx(sum(0.5 ** (ago / 5) for ago in (0, 10, 40)))
    assert found["receiving for long"] == pytest.approx(0.5 ** (20 / 180))
    assert found[["interactions", "windowsSeen", "age"]].tolist() == pytest.approx([3, 1, 2 / 3])


def test_only_the_active_have_a_risk_and_it_comes_true(windows):
    rows = club(81)
    active, later = (
        set(rows[rows.timestamp // (10 * DAY) == index][["source", "target"]].stack())
        for index in (6, 7)
    )
    risk = windows[6].silenceRisk.dropna()
    assert set(risk.index) == active < set(windows[6].index)
    assert risk[list(active - later)].min() > 0.8
    assert risk[list(active & later)].max() < 0.2


def test_a_fading_regular_matters_more_than_a_visitor_and_its_reason_has_the_evidence(windows):
    actors = windows[6]
    assert actors.silenceImpact.idxmax().startswith("member30-")
    assert actors.silenceImpact["visitor65"] == 0
    assert actors.lastSeenAt["member30-0"] == pd.Timestamp(62 * DAY + 2, unit="s", tz="UTC")
    # Its last six windows had 0, 0, 10, 10, 10 and 3 interactions, whose median is 6.5.
    assert actors.silenceReason["member30-0"] == (
        "It had 3 interactions in the last window, against a usual 6. "
        "They all came within 2 days. It has been silent for 8 days."
    )
    assert actors.silenceReason["b"].endswith("No single sign stands out.")


def test_neither_later_rows_nor_the_order_of_rows_changes_a_risk(windows):
    rows = club(52).sample(frac=1, random_state=0)
    shorter = list(cotiles.detect(rows, forecast=True, **SETTINGS))
    assert windows[4].silenceRisk.notna().any()
    pd.testing.assert_frame_equal(shorter[4].actors.set_index("id"), windows[4])


def test_silence_is_forecast_where_nobody_ever_drops_out(cli, tmp_path):
    club(70).to_csv(file := tmp_path / "in.csv", index=False)
    flags = (file, "--ttl", "inf", "--window", "10d")
    said = cli("forecast", *flags).out
    assert said.index("Whose silence") < said.index("too little history for dropoutRisk")
    rows = json.loads(cli("forecast", *flags, "--by", "silenceRisk", "--format", "json").out)
    assert rows[0]["id"].startswith("member30-")
    assert cli("forecast", *flags, "--by", "size").code == 2


def test_windows_in_which_nobody_is_left_have_no_risk_and_the_folder_reads_back(cli, tmp_path):
    rows = club(50)
    rows.loc[len(rows)] = ("a", "b", 85 * DAY)
    rows.to_csv(tmp_path / "in.csv", index=False)
    assert cli("analyze", tmp_path / "in.csv", "--out", tmp_path, "--forecast", *FLAGS).code == 0
    actors = pd.read_csv(tmp_path / "actors.csv")
    assert actors.dropna(subset="silenceRisk").window.unique().tolist() == [3, 4, 8]
    last = folder_table(tmp_path, "actors")
    assert last.lastSeenAt.tolist() == [pd.Timestamp(85 * DAY, unit="s", tz="UTC")] * 2


def written(database, prefix=""):
    rows = cypher(database, "MATCH (a:Actor) RETURN a.id AS id, properties(a) AS values")
    return {
        (row["id"], name): value.to_native() if name == "lastSeenAt" else value
        for row in rows
        for name in PROPERTIES
        if (value := row["values"].get(prefix + name)) is not None
    }


def test_the_graph_gets_the_columns_of_detect_and_keeps_none_that_is_stale(database, windows):
    with cotiles.connect(prefix="x_", **SETTINGS) as graph:
        graph.write(club(81))
        graph.process()
        first = graph.forecast(by="silenceRisk").iloc[0]
        expected = windows[-1][PROPERTIES].stack().dropna().to_dict()
        assert written(database, "x_") == expected
        client = TestClient(viewer_app(graph._store), base_url="http://localhost")
        assert first["silenceReason"] in client.get("/silence?limit=1").text
        by_dropout = client.get("/outliers?sort=dropoutRisk&limit=1").text
        reason = windows[-1].dropoutReason[windows[-1].dropoutRisk.idxmax()]
        assert reason in by_dropout
        assert graph.outliers(by="dropoutRisk").dropoutReason[0] == reason

        def written_after(step):
            step()
            return written(database, "x_")

        def meet(day):
            row = {"source": "visitor75", "target": "b", "timestamp": day * DAY}
            graph.write(pd.DataFrame([row]))
            graph.process()
            return written(database, "x_")

        now = meet(81)
        assert now["visitor75", "lastSeenAt"].timestamp() == 81 * DAY
        assert ("visitor75", "silenceRisk") not in now
        assert now["visitor76", "silenceRisk"] == expected["visitor76", "silenceRisk"]
        # A late row moves one actor's last sighting on, and an erasure moves it back again.
        late = {"source": "visitor77", "target": "passer-by", "timestamp": 79 * DAY}
        graph.write(pd.DataFrame([late]))
        graph.process()
        now = written(database, "x_")
        assert now["visitor77", "lastSeenAt"].timestamp() == 79 * DAY
        assert ("visitor77", "silenceRisk") in expected.keys() - now.keys()
        assert ("visitor77", "silenceRisk") in written_after(graph.forecast)
        now = written_after(lambda: graph.forget("passer-by"))
        assert now["visitor77", "lastSeenAt"] == expected["visitor77", "lastSeenAt"]
        assert not {("visitor77", "silenceRisk"), ("visitor77", "silenceReason")} & now.keys()
        assert ("visitor76", "silenceRisk") in now
        assert {name for _, name in meet(91)} == {"lastSeenAt"}


def test_a_last_seen_of_the_applications_outlives_a_forecast_that_was_claimed_before(database, cli):
    with cotiles.connect(**SETTINGS) as graph:
        graph.write(club(61))
        graph.process()
        # This is how the first release left its claim.
        cypher(
            database,
            """MATCH (model:CotilesModel)
            SET model.features = ['forecast'], model.featureProperties = ['dropoutRisk']
            WITH model MATCH (a:Actor) SET a.lastSeenAt = 'mine'""",
        )
        graph.forecast()
        assert cypher(database, "MATCH (a:Actor {id: 'a'}) WHERE a.silenceRisk >= 0 RETURN a.id")
        graph.write(pd.DataFrame([{"source": "a", "target": "b", "timestamp": 62 * DAY}]))
        graph.process()
    assert cli("uninstall").code == 0
    rows = cypher(
        database, "MATCH (a:Actor) RETURN DISTINCT a.lastSeenAt AS at, a.silenceRisk AS r"
    )
    assert rows == [{"at": "mine", "r": None}]
