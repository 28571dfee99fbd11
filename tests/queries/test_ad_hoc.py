import csv
import io
from datetime import date

import pytest

import cotiles
from cotiles.queries.ad_hoc import run_query
from cotiles.queries.library import entries
from cotiles.store.answer import WriteRefusedError
from cotiles.store.store import open_store

NODE = {"labels": ["A"], "properties": {"on": "2024-01-02"}}
BLANK = {"labels": [], "properties": {}}
LINK = {"type": "IS IN", "properties": {"w": 1}}
PATH = {"nodes": [NODE, BLANK], "relationships": [LINK | {"forward": False}]}
DRAWN = '(:A {on: date("2024-01-02")})'
# An expression, and what JSON, CSV and a table show of it.
VALUES = [
    ("a", NODE, DRAWN, DRAWN),
    ("r", LINK, *["[:`IS IN` {w: 1}]"] * 2),
    ("p", PATH, *[f"{DRAWN}<-[:`IS IN` {{w: 1}}]-()"] * 2),
    ("[b, b]", [BLANK, BLANK], "();()", "[(), ()]"),
    ("[[1], [2, null]]", [[1], [2, None]], "[1];[2, null]", "[[1], [2, null]]"),
    ("{k: ['x']}", {"k": ["x"]}, '{"k": ["x"]}', '{k: ["x"]}'),
    ("datetime('2024-01-02T03:04:05+02:00')", *["2024-01-02T03:04:05+02:00"] * 3),
    ("localdatetime('2024-01-02T03:04:05.123456789')", *["2024-01-02T03:04:05.123456789"] * 3),
    ("time('03:04:05-01:00')", *["03:04:05-01:00"] * 3),
    ("duration('P1M2DT3H')", *["P1M2DT3H"] * 3),
    (
        "point({x: 1, y: 2})",
        {"srid": 7203, "x": 1.0, "y": 2.0},
        '{"srid": 7203, "x": 1.0, "y": 2.0}',
        "{srid: 7203, x: 1.0, y: 2.0}",
    ),
    ("0.0 / 0.0", *["NaN"] * 3),
    ("1e300", 1e300, "1e+300", "1e300"),
    ("9223372036854775807", 2**63 - 1, *["9223372036854775807"] * 2),
]


def test_every_kind_of_value_prints_in_every_format(database, cli, cli_json):
    database.execute_query("CREATE (:A {on: date('2024-01-02')})<-[:`IS IN` {w: 1}]-()")
    expressions, in_json, in_csv, in_table = map(list, zip(*VALUES, strict=True))
    statement = f"MATCH p = (a:A)<-[r]-(b) RETURN {', '.join(expressions)}"
    assert list(cli_json("query", statement)[0].values()) == in_json
    assert (
        list(csv.reader(io.StringIO(cli("query", statement, "--format", "csv").out)))[1] == in_csv
    )
    row = cli("query", statement).out.splitlines()[-1]
    assert [cell for cell in in_table if cell not in row] == []


def test_bytes_are_hex_for_programs_and_a_size_for_people(database, cli, cli_json):
    database.execute_query("CREATE ({data: $data})", data=b"\x00\xff")
    assert cli_json("query", "MATCH (n) RETURN n.data AS data") == [{"data": "00ff"}]
    assert "({data: <2 bytes>})" in cli("query", "MATCH (n) RETURN n").out


def test_a_time_that_python_cannot_hold_is_refused_with_a_remedy(database, cli):
    outcome = cli("query", "RETURN date('+12345-01-01')")
    assert outcome.code == 1
    assert "toString()" in outcome.err


def test_a_statement_may_write_and_tells_what_it_changed(database, cli, cli_json, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.StringIO("CREATE (:A {n: 1}), (:A);\n"))
    assert cli("query", "-") == (0, "", "Nodes created: 2, properties set: 1, labels added: 2.\n")
    assert cli_json("query", "MATCH (a:A) RETURN count(a) AS n") == [{"n": 2}]
    assert cli("query", "MATCH (b:B) RETURN b.x, b.y", "--format", "csv").out == "b.x,b.y\n"
    assert "NodeByLabelScan" in cli("query", "PROFILE MATCH (a:A) RETURN a").out


def test_a_statement_that_may_only_read_writes_nothing(database):
    with open_store() as store, pytest.raises(WriteRefusedError):
        run_query(store, "CREATE ()", {}, write=False)
    assert not database.execute_query("MATCH (node) RETURN node").records


def test_a_parameter_is_json_or_else_text(database, cli_json):
    typed = {"a": "7", "b": "007", "c": '"7"', "d": "[1.5, true]", "e": "x=y", "f": "NaN", "g": ""}
    flags = [f"--param={key}={value}" for key, value in typed.items()]
    [row] = cli_json("query", "RETURN $a, $b, $c, $d, $e, $f, $g", *flags)
    assert list(row.values()) == [7, "007", "7", [1.5, True], "x=y", "NaN", ""]


def test_python_passes_and_gets_its_own_types(database):
    with cotiles.connect() as graph:
        frame = graph.query("RETURN $query + duration('P1D') AS day", query=date(2024, 2, 28))
    assert frame.day.tolist() == [date(2024, 2, 29)]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["query", "MATCH (n RETURN n"], "line 1, column"),
        (["query", "RETURN $x"], "--param NAME=VALUE"),
        (["query", "top-outliers"], "no results yet"),
        (["outliers"], "no results yet"),
        (["communities"], "no results yet"),
        (["explain", "ann"], "no results yet"),
    ],
)
def test_what_the_graph_cannot_answer_is_bad_usage(database, cli, arguments, message):
    outcome = cli(*arguments)
    assert (outcome.code, outcome.out) == (2, "")
    assert message in outcome.err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([], "--list"),
        (["zzz"], "no query 'zzz'"),
        (["lineage"], "--param community=VALUE"),
        (["bridges", "--param", "top=3"], "It takes: limit=20"),
        (["bridges", "--param", "limit"], "NAME=VALUE"),
        (["RETURN 1", "--show"], "Give a name"),
    ],
)
def test_a_mistake_is_refused_before_a_server_starts(cli, tmp_path, arguments, message):
    outcome = cli("query", *arguments)
    assert outcome.code == 2
    assert message in outcome.err
    assert not list(tmp_path.iterdir())


def test_the_list_needs_no_database(cli_json, tmp_path):
    assert [row["name"] for row in cli_json("query", "--list")] == list(entries())
    assert not list(tmp_path.iterdir())


def test_a_named_query_takes_its_parameters_as_typed(forum, cli, cli_json):
    found = cli_json("query", "actor-interactions", "--param", "actor=7", "--param", "limit=1")
    assert [row["contact"] for row in found] == ["actor2"]
    shown = cli("query", "actor", "--param", "actor=007", "--show").out
    assert shown.startswith(':param actor => "007";\n:param prefix => "";\n// One actor')
    assert "Give a whole number" in cli("query", "bridges", "--param", "limit=ten").err
