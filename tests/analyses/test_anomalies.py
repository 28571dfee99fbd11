import json
from pathlib import Path

import pandas as pd
import pytest

import cotiles
from cotiles.analyses.anomalies.judging import Watch
from cotiles.analyses.anomalies.settings import AnomalySettings
from tests.indexes import STAFF

OFFICE = Path(__file__).parents[2] / "examples" / "office.csv"
CREATE = """UNWIND $rows AS row
    MERGE (a:Actor {id: row.source}) MERGE (b:Actor {id: row.target})
    CREATE (a)-[:INTERACTED {timestamp: datetime(row.timestamp), mail: row.mail}]->(b)"""
WRITTEN = """MATCH (a:Actor)-[:INVOLVED_IN]->(n:Anomaly) WITH a, n ORDER BY a.id
    RETURN n.object AS object, n.timestamp AS timestamp, collect(a.id) AS actors,
        n.anomalyScore AS anomalyScore, n.likelihood AS likelihood,
        n.unlikelyEdges AS unlikelyEdges ORDER BY anomalyScore DESC"""


@pytest.fixture
def mails():
    return pd.read_csv(OFFICE)


def create(database, rows):
    database.execute_query(CREATE, rows=rows.to_dict("records"))


def written(database):
    records = database.execute_query(WRITTEN).records
    return [{**record, "timestamp": record["timestamp"].to_native()} for record in records]


def flagged(table):
    rows = table[table.pop("isAnomaly")].to_dict("records")
    assert rows
    return rows


def test_the_order_of_the_rows_changes_nothing(mails):
    shuffled = mails.sample(frac=1, random_state=0)
    assert cotiles.anomalies(shuffled, object="mail").equals(
        cotiles.anomalies(mails, object="mail")
    )


def test_later_objects_change_no_earlier_verdict(mails):
    early = cotiles.anomalies(mails[mails["mail"] < "m060"], object="mail", max_component=5)
    whole = cotiles.anomalies(mails, object="mail", max_component=5)
    assert early.equals(whole[whole["object"] < "m060"].reset_index(drop=True))


def test_a_table_shows_the_strangest_and_json_every_object(cli, mails):
    assert f"of {len(mails)} objects" in (out := cli("anomalies", OFFICE).out)
    assert len(out.splitlines()) < 25
    assert len(cli("anomalies", OFFICE, "--limit", 0).out.splitlines()) > len(mails)
    rows = json.loads(cli("anomalies", OFFICE, "--format", "json").out)
    scores = [row["anomalyScore"] for row in rows]
    assert len(rows) == len(mails)
    assert scores == sorted(scores, reverse=True)


def test_rows_without_times_are_judged_and_given_none(mails):
    table = cotiles.anomalies(mails[["source", "target", "mail"]], object=3)
    assert set(table["object"]) == set(mails["mail"])
    assert table["timestamp"].isna().all()


def test_a_missing_or_blank_object_column_is_refused(mails):
    with pytest.raises(cotiles.InputError, match="thread"):
        cotiles.anomalies(mails, object="thread")
    with pytest.raises(cotiles.InputError, match="No interaction has a value for 'mail'"):
        cotiles.anomalies(mails.assign(mail=""), object="mail")


def test_the_graph_gives_what_its_rows_give_and_a_write_replaces_the_last(database, mails):
    create(database, mails)
    with cotiles.connect() as graph:
        graph.process()
        for name in (None, "mail", "mail"):
            expected = cotiles.anomalies(mails, object=name)
            assert graph.anomalies(object=name, write=True).equals(expected)
            assert written(database) == flagged(expected)


def test_the_job_judges_only_new_objects_unless_the_past_has_changed(database, mails):
    settings = {"object": "mail", "max_component": 4, "deviations": 1}
    watch = Watch(AnomalySettings(**settings))
    late = mails["mail"] == "m030"
    first, second = (
        mails[~late & side] for side in (mails["mail"] <= "m070", mails["mail"] > "m070")
    )
    sequel = mails.tail(1).assign(target="ada", timestamp="2024-03-29T00:00Z")
    with cotiles.connect() as graph:
        so_far = []
        for rows, judged in ((first, 69), (second, 41), (mails[late], 111), (sequel, 111)):
            so_far.append(rows)
            create(database, rows)
            graph.process()
            assert watch.catch_up(graph._store) == judged
            expected = cotiles.anomalies(pd.concat(so_far), **settings)
            assert written(database) == flagged(expected)
        assert watch.catch_up(graph._store) == 0


def test_a_mapped_graph_with_numbers_for_ids_is_read_and_written_under_its_prefix(database, mails):
    numbers = {name: n for n, name in enumerate(sorted({*mails["source"], *mails["target"]}))}
    mails = mails.assign(source=mails["source"].map(numbers), target=mails["target"].map(numbers))
    database.execute_query(
        """UNWIND $rows AS row
        MERGE (a:`Staff member` {`staff no`: row.source})
        MERGE (b:`Staff member` {`staff no`: row.target})
        CREATE (a)-[:WROTE {sent: datetime(row.timestamp).epochSeconds, mail: row.mail}]->(b)""",
        rows=mails.to_dict("records"),
    )
    with cotiles.connect(**STAFF) as graph:
        graph.process()
        graph.anomalies(object="mail", write=True)
    found = database.execute_query(
        "MATCH (a:`Staff member`)-[:m_INVOLVED_IN]->(n:m_Anomaly) RETURN n.object, a.`staff no`"
    )
    expected = flagged(cotiles.anomalies(mails, object="mail"))
    assert {tuple(record) for record in found.records} == {
        (row["object"], actor) for row in expected for actor in row["actors"]
    }


def test_a_table_shows_a_mail_that_was_recorded_several_times_once(cli, tmp_path):
    rows = [f"{pair},2024-03-0{day}" for day, pair in enumerate(["a,b", "b,c", "c,a"], 1)]
    path = tmp_path / "mail.csv"
    path.write_text("\n".join(["source,target,timestamp", *rows, *["a,d,2024-03-04"] * 5]))
    [line] = [line for line in cli("anomalies", path).out.splitlines() if "a, d" in line]
    assert line.split()[-1] == "5"
    assert len(json.loads(cli("anomalies", path, "--format", "json").out)) == 8
