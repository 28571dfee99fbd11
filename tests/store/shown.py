"""All that cotiles shows of a graph, to compare it in two states."""

import json

from fastapi.testclient import TestClient

from cotiles.bloom import perspective
from cotiles.explorer.viewer import viewer_app
from cotiles.queries.export import graph_table
from cotiles.queries.library import entries
from cotiles.store.store import open_store
from cotiles.store.values import to_python

_IDENTIFYING = ("id", "name", "role", "since", "at", "timestamp")
ACTOR = "a16"
EXAMPLES = {"actor": ACTOR, "label": "topic"}


def shown(cli):
    """All that we show: in the library, the commands, the exports, the explorer and Bloom."""
    with open_store() as store:
        ids = [row["id"] for row in entries()["largest-communities"].run(store)]
        examples = EXAMPLES | {"community": ids[0], "other": ids[1]}
        return {
            **_shown_by_library(store, examples),
            **_shown_by_explorer(store, examples),
            **_shown_by_bloom(store, examples),
            **{table: graph_table(store, table).to_csv() for table in ("actors", "communities")},
            "summary": store.read("queries/counts"),
            "communities command": _rows(cli, "communities", "--ended"),
            "outliers command": _rows(cli, "outliers", "--by", "dropoutRisk"),
            "explain command": _rows(cli, "explain", ACTOR),
            "status command": _steady_status(cli),
        }


def differences(one, other):
    """Both versions of each thing that two results of `shown` disagree on."""
    return {name: (one[name], other[name]) for name in one if one[name] != other[name]}


def _shown_by_library(store, examples):
    for_each = {
        name: query.run(store, **{key: examples[key] for key in examples.keys() & query.parameters})
        for name, query in entries().items()
    }
    return {f"library {name}": sorted(map(_text, rows)) for name, rows in for_each.items()}


def _shown_by_explorer(store, examples):
    client = TestClient(viewer_app(store), base_url="http://localhost")
    routes = (
        *("communities", "timeline", "actors?sort=dropoutRisk", f"actor?actor={ACTOR}"),
        *(f"{page}?community={examples['community']}" for page in ("community", "actors")),
    )
    return {
        f"/api/{route}": client.get(f"/api/{route}").raise_for_status().text for route in routes
    }


def _shown_by_bloom(store, examples):
    document, read = perspective(store), store.database.read
    given = examples | {"nodes": [row["id"] for row in read("MATCH (n) RETURN elementId(n) AS id")]}
    return {
        f"Bloom {saved['name']}": sorted(map(_text, read(saved["cypher"], given)))
        for saved in (*document["templates"], *document["sceneActions"])
    }


def _rows(cli, *arguments):
    outcome = cli(*arguments, "--format", "json")
    assert outcome.code == 0, outcome.err
    return json.loads(outcome.out)


def _steady_status(cli):
    [status] = _rows(cli, "status")
    return {key: status[key] for key in ("clock", "upToDate", "interactions", "window", "notices")}


def _text(row):
    return repr(_outline(to_python(row)))


def _outline(value):
    """A picture holds whole nodes, the application's properties included, so keep what they are."""
    if isinstance(value, list):
        return list(map(_outline, value))
    if not isinstance(value, dict):
        return value
    properties = value.get("properties", {})
    identity = {key: properties[key] for key in _IDENTIFYING if key in properties}
    return {key: _outline(item) for key, item in value.items()} | {"properties": identity}
