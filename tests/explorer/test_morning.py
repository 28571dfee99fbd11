"""An analyst's morning in a real browser: the queue, verdicts, the date, search and downloads."""

import csv
import io
import re

import pytest
from fastapi import FastAPI
from fastapi.testclient import TestClient
from playwright.sync_api import expect

import cotiles
from benchmarks import data
from cotiles.explorer.router import explorer_router
from cotiles.explorer.viewer import viewer_app
from cotiles.store.store import open_store
from cotiles.store.verdicts import read_verdicts
from tests.explorer.story import INTRUDERS, ODD_IDS, SETTINGS, story_with_intruders
from tests.server import connect

ENRON = data.FOLDER / "enron-topics"


@pytest.fixture(scope="module")
def intruded(neo4j_server):
    with connect(neo4j_server) as driver:
        driver.execute_query("MATCH (node) DETACH DELETE node")
        with cotiles.connect(driver=driver, **SETTINGS) as graph:
            graph.write(story_with_intruders())
            graph.process(names={"tea-1": "Zoë Grey"}, label_names={"tea": "Hot drinks"})
            yield graph._store


@pytest.fixture
def client(intruded):
    return TestClient(viewer_app(intruded), base_url="http://localhost")


def stored(store):
    return {actor: (one.value, one.note) for actor, one in read_verdicts(store).verdicts.items()}


def saved(page, words):
    expect(page.get_by_role("status")).to_contain_text(words)


def test_the_queue_is_judged_by_keyboard_and_mouse_with_undo(page, serve, intruded):
    first, second = INTRUDERS
    page.goto(serve(intruded))
    expect(page.locator("#queue .actor")).to_have_text(INTRUDERS)
    expect(page.locator(".told li").first).to_be_attached()
    page.keyboard.type("jnasked them\nc")
    saved(page, f"{first} confirmed")
    page.keyboard.press("d")
    saved(page, f"{second} dismissed")
    expect(page.locator("#reviewed")).to_contain_text("2 of 2")
    assert stored(intruded) == {first: ("confirmed", "asked them"), second: ("dismissed", None)}

    page.keyboard.press("u")
    saved(page, f"Undone for {second}")
    expect(page.locator("[data-after-verdict]")).to_contain_text("1 confirmed and 0 dismissed")
    page.reload()
    expect(page.get_by_label(f"Note on {first}")).to_have_value("asked them")
    page.get_by_role("button", pressed=True).click()
    saved(page, f"{first} has no verdict")
    assert stored(intruded) == {}


def test_the_date_holds_through_a_search_and_a_step_to_a_contact(page, serve, intruded):
    page.goto(serve(intruded))
    page.get_by_label("Show the results as of").fill("2024-01-04T13:00")
    expect(page.get_by_role("heading", level=1)).to_have_text("Nobody needed attention")
    page.get_by_role("searchbox").fill("GREY")
    page.locator("#suggestions").get_by_role("link", name="Zoë Grey").click()
    page.locator(".wheel text", has_text="chess-7").last.click()
    expect(page.get_by_role("heading", level=1)).to_have_text("chess-7")
    expect(page.locator("#contacts")).to_contain_text("to 4 Jan 2024")
    page.get_by_label("Move the date").press("End")
    expect(page.locator("#contacts")).to_contain_text("to 10 Jan 2024")
    assert "at=" not in page.url


@pytest.mark.parametrize(
    "view", ["?", "map?", "changes?", "timeline?", "actor?actor=fan&", "community?community=1&"]
)
def test_every_link_of_a_view_and_of_its_figures_has_the_date(client, view):
    text = client.get(f"/{view}at=2024-01-07").text
    links = re.findall(r'(?<!present=)(?<!"latest" href=)"\./([^"]*)"', text)
    assert len(links) > 10
    assert [link for link in links if "at=2024-01-07" not in link] == []


def test_a_date_that_is_too_early_leaves_the_control_to_choose_another(client):
    text = client.get("/outliers?at=2020-01-01").text
    assert "no interaction at or before" in text
    assert 'id="dial"' in text


def test_a_released_link_to_the_map_still_shows_it(client):
    assert "Map of the communities" in client.get("/?q=tea").text


@pytest.mark.parametrize("at", ["", "2024-01-07"])
def test_a_search_finds_labels_and_communities_by_a_part_of_a_name(client, at):
    found = client.get("/api/search", params={"q": "DRIN", "at": at}).json()
    assert [(one["label"], one["name"]) for one in found["labels"]] == [("tea", "Hot drinks")]
    assert ["tea" in one["labels"] for one in found["communities"]["items"]] == [True]


def test_contacts_are_counted_in_the_last_window_and_before_it(client):
    (tie,) = client.get("/api/contacts?actor=fan").json()["contacts"]
    assert (tie["contact"]["id"], tie["then"], tie["now"]) == ("chess-1", 8, 2)


def test_a_download_has_all_rows_and_no_formula(client):
    def rows(address):
        text = client.get(address).raise_for_status().content.decode("utf-8-sig")
        return list(csv.DictReader(io.StringIO(text)))

    actors = {row["id"]: row for row in rows("/actors.csv?limit=2&offset=2")}
    assert len(actors) == 30 + len(INTRUDERS)
    assert {"'" + id if id.startswith("=") else id for id in ODD_IDS} <= actors.keys()
    assert actors["tea-1"]["name"] == "Zoë Grey"
    assert [row["id"] for row in rows("/actors.csv?queued=true")] == INTRUDERS
    assert [row["contact"] for row in rows("/interactions.csv?actor=fan&limit=1")] == [
        "chess-1"
    ] * 2
    assert rows("/contacts.csv?actor=fan")[0]["then"] == "8"
    assert len(rows("/communities.csv?limit=1")) == 4
    assert len(rows("/timeline.csv?limit=1")) == 5
    assert "merged" in {row["kind"] for row in rows("/changes.csv?from=2024-01-03&limit=1")}
    assert rows("/circles.csv?actor=chess-7")
    assert rows("/verdicts.csv") == rows("/jobs.csv") == []


def test_a_read_only_explorer_shows_the_queue_without_controls(intruded):
    app = FastAPI()
    app.include_router(explorer_router(intruded, read_only=True))
    text = TestClient(app).get("/").text
    assert INTRUDERS[0] in text
    assert "Dismiss" not in text


def test_a_verdict_on_an_unknown_id_is_refused(client):
    response = client.post("/api/verdict", json={"actor": "Zoë Grey", "verdict": "confirmed"})
    assert response.status_code == 404


# Last, since it empties the graph that the others share.
@pytest.mark.skipif(not ENRON.exists(), reason=data.remedy(ENRON))
def test_the_tutorials_enron_is_looked_at_in_october_2001_and_judged(page, serve, database, cli):
    people, topics = ENRON / "derived-people.csv", ENRON / "derived-ldc-topics.csv"
    run = cli("run", ENRON / "derived-edges.csv", "--names", people, "--label-names", topics)
    assert run.code == 0
    ranked = cli("outliers", "--by", "attentionScore", "--at", "2001-10-31", "--format", "csv")
    top = next(
        row for row in csv.DictReader(io.StringIO(ranked.out)) if row["needsAttention"] == "True"
    )
    with open_store(driver=database) as store:
        page.goto(serve(store))
        page.get_by_label("Show the results as of").fill("2001-10-31")
        expect(page.locator("main .heading")).to_contain_text("As of 31 Oct 2001")
        row = page.locator("#queue > li").first
        expect(row).to_contain_text(top["attentionReason"])
        row.get_by_role("button", name="Confirm").click()
        saved(page, f"{top['name']} confirmed")
        assert stored(store) == {top["id"]: ("confirmed", None)}
        page.get_by_role("link", name="Map").click()
        expect(page.locator("main .heading")).to_contain_text("live actors As of 31 Oct 2001")
