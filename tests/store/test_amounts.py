"""Amounts in the graph: loaded, compared, verified, explained and exported."""

import math
import random

import pandas as pd
import pytest
from fastapi.testclient import TestClient

import cotiles
from cotiles.errors import InputError
from cotiles.explorer.viewer import viewer_app
from cotiles.pipeline.status import read_status
from cotiles.store.reading.rows import row_hashes
from cotiles.store.store import open_store
from cotiles.stream.interactions import Interactions
from cotiles.stream.time import to_datetime
from tests.store.graphs import SETTINGS, analyzed, assert_analyzed, cypher, process, stream


def payments():
    draw = random.Random(0)
    rows = stream(days=6, rows=90)
    return [row._replace(amount=draw.choice([None, 0.0, -2.5, 19.99, 700.0])) for row in rows]


def frame_of(rows):
    cells = [(*row[:2], to_datetime(row.time), row.labels, row.amount) for row in rows]
    return pd.DataFrame(cells, columns=["source", "target", "time", "labels", "paid"])


def test_only_a_row_with_an_amount_has_another_hash_than_before():
    rows = [("a", "b", 5, ["x"], False, amount) for amount in (None, 0.0, 1.0, -0.0)]
    missing, zero, one, minus_zero = row_hashes(Interactions.from_rows(rows)).tolist()
    assert missing == 471963656528870479  # As the first release computes it.
    assert len({missing, zero, one}) == 3
    assert minus_zero == zero


def test_amounts_are_loaded_compared_and_checked(database):
    rows = payments()
    assert analyzed(rows) != analyzed([row._replace(amount=None) for row in rows])
    with cotiles.connect(driver=database) as graph:
        assert graph.write(frame_of(rows[:60]), amount="paid") == 60
        graph.process(**SETTINGS)
        assert graph.write(frame_of(rows), amount="paid") == 30
        rows[-1] = rows[-1]._replace(amount=123.0)
        with pytest.raises(InputError, match=r"(?s)other amounts.*the amount 123 in"):
            graph.write(frame_of(rows), amount="paid")
        assert graph.write(frame_of(rows), amount="paid", replace=True) == 1
        graph.process()
        assert_analyzed(database, rows)
        explained = graph.explain(rows[-1].source)
        assert 123 in [row["amount"] for row in explained["interactions"]]

    # An application may store money as text, or something that is no amount at all.
    edit = "MATCH ()-[r:INTERACTED {amount: $old}]->() SET r.amount = $new"
    cypher(database, edit, old=700.0, new="$1,400.00")
    cypher(database, edit, old=19.99, new=["lots"])
    edited = {700.0: 1400.0, 19.99: None}
    rows = [row._replace(amount=edited.get(row.amount, row.amount)) for row in rows]
    with open_store(driver=database) as store:
        assert not read_status(store, verify_up_to=math.inf)["upToDate"]
        process(store)
        client = TestClient(viewer_app(store), base_url="http://localhost")
        page = client.get("/actor", params={"actor": rows[-1].source})
        assert '<td class="number">123</td>' in page.text
    assert_analyzed(database, rows)


def test_a_model_without_amounts_takes_them_only_after_a_rebuild(database, cli):
    rows = payments()[:30]
    frame_of(rows).to_csv("paid.csv", index=False)
    assert cli("run", "paid.csv", "--ttl", "4d", "--window", "2d").code == 0
    refused = cli("load", "paid.csv", "--amount", "paid")
    assert "--amount-property" in refused.err
    assert cli("rebuild", "--amount-property", "amount").code == 0
    assert cli("run", "paid.csv", "--amount", "paid", "--replace").code == 0
    assert_analyzed(database, rows)
