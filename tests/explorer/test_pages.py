"""The explorer in a real browser. The `page` fixture fails a test on any console error."""

import pytest
from playwright.sync_api import expect

from cotiles.explorer.links import actor_link
from cotiles.store.store import open_store
from tests.explorer.story import CHESS, CYPHER, MARKUP, ODD_IDS, ODD_LABEL

VIEWS = [
    "",
    "map",
    "changes",
    "timeline",
    "outliers",
    "silence",
    "actor?actor=chess-7",
    "circles?actor=chess-7",
    "status",
]


@pytest.fixture
def site(told, serve):
    return serve(told)


def drawn(page):
    expect(page.locator("[aria-busy], figure:not([data-drawn])")).to_have_count(0)
    return page


def heading(page):
    return drawn(page).get_by_role("heading", level=1)


def click_on_figure(page, label, below=0):
    """Where this label is drawn: the mouse has to find the mark under it."""
    box = drawn(page).locator("figure .annotation", has_text=label).first.bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2 + below
    page.mouse.move(x, y)
    expect(page.locator("figure.pointing")).to_be_visible()
    page.mouse.click(x, y)


def test_from_the_map_to_a_community_to_an_actor_s_interactions_and_back(page, site):
    page.goto(f"{site}/map")
    expect(heading(page)).to_have_text("4 communities among 30 live actors")
    click_on_figure(page, "chess")
    expect(heading(page)).to_contain_text("chess")
    click_on_figure(page, "chess-0", below=14)
    expect(heading(page)).to_contain_text("chess-0")
    page.locator("#interactions").get_by_role("link", name="spammer").first.click()
    expect(heading(page)).to_contain_text("spammer")
    rows = page.locator("#interactions tbody tr")
    expect(rows).to_have_count(16)
    page.get_by_role("link", name="pills").click()
    expect(rows.locator("th")).to_have_text(["to tea-0"] * 2)

    page.reload()
    expect(rows).to_have_count(2)
    page.go_back()
    expect(rows).to_have_count(16)


def test_the_map_can_be_read_before_plotly_has_started(page, site):
    held = []
    page.route("**/plotly.min.js", lambda route: held.append(route))
    page.goto(f"{site}/map", wait_until="domcontentloaded")
    expect(page.locator(".sketch text", has_text="chess").first).to_be_visible()
    names = page.locator(".sketch text").all_text_contents()
    expect(page.locator("script[src$='plotly.min.js']")).to_be_attached()
    for route in held:
        route.continue_()
    expect(drawn(page).locator(".sketch")).to_have_count(0)
    assert "".join(page.locator("figure .annotation text").all_text_contents()) == "".join(names)


def test_outliers_are_searched_sorted_and_opened_by_keyboard(page, site):
    page.goto(f"{site}/outliers")
    actors = page.locator("tbody th")
    page.get_by_label("Filter the actors").focus()
    page.keyboard.type("chess-")
    expect(actors).to_have_count(len(CHESS))
    page.get_by_role("link", name="Actor", exact=True).press("Enter")
    expect(actors).to_have_text(CHESS)
    page.keyboard.press("Enter")
    expect(actors).to_have_text(CHESS[::-1])
    actors.first.get_by_role("link").press("Enter")
    expect(heading(page)).to_contain_text(CHESS[-1])


def test_a_stream_of_the_timeline_opens_its_community(page, site):
    page.goto(f"{site}/timeline")
    expect(page.locator(".rows li", has_text="merged into")).to_have_count(1)
    click_on_figure(page, "tea", below=20)
    expect(heading(page)).to_contain_text("tea")


def test_circles_are_summarised_filtered_and_inspected(page, site):
    page.goto(f"{site}/circles?actor=chess-7")
    chosen = page.locator("#summary li")
    page.locator("[name=count]").fill("1")
    expect(chosen).to_have_count(1)
    click_on_figure(page, "tea")
    expect(page.locator("#inspected li")).to_have_text([f"tea-{n}" for n in range(5)])
    page.locator("[name=minSize]").fill("6")
    expect(page.locator("#inspected li")).to_have_text(CHESS[:7])
    expect(drawn(page).locator("figure .annotation")).to_have_count(1)


def test_markup_and_cypher_in_ids_and_labels_stay_text(page, site):
    page.goto(f"{site}/map")
    expect(drawn(page).locator("figure")).to_contain_text(ODD_LABEL)
    click_on_figure(page, ODD_LABEL)
    expect(heading(page)).to_have_text(ODD_LABEL)
    assert sorted(page.locator("#actors tbody th").all_inner_texts()) == sorted(ODD_IDS)
    expect(page.locator("figure")).to_contain_text(MARKUP[:15])
    page.locator("#actors").get_by_role("link", name=MARKUP).click()
    expect(heading(page)).to_have_text(MARKUP)
    expect(page.locator("#interactions")).to_contain_text(CYPHER)
    expect(page.locator("main img, main i")).to_have_count(0)


def test_the_copied_cypher_finds_the_actor(page, site, told):
    page.goto(f"{site}/{actor_link(CYPHER)}")
    page.get_by_role("button", name="Copy as Cypher").click()
    page.get_by_role("button", name="Copy", exact=True).first.click()
    expect(page.get_by_role("button", name="Copied")).to_be_visible()
    lines = page.evaluate("navigator.clipboard.readText()").splitlines()
    settings = [line[7:-1].split(" => ", 1) for line in lines if line.startswith(":param ")]
    values = {key: told.database.read(f"RETURN {text} AS v")[0]["v"] for key, text in settings}
    (row,) = told.database.read("\n".join(lines[len(settings) :]), values)
    assert CYPHER in row.values()


def test_no_view_is_wider_than_a_phone(page, site):
    page.set_viewport_size({"width": 360, "height": 740})
    for view in [*VIEWS, "community?community=1"]:
        page.goto(f"{site}/{view}")
        assert drawn(page).evaluate("document.documentElement.scrollWidth") == 360, view
        expect(page.get_by_role("button", name="Copy as Cypher")).to_be_visible()


@pytest.mark.slow
def test_the_api_has_a_page_that_needs_no_other_host(page, serve, unreachable):
    page.goto(f"{serve(unreachable)}/docs")
    expect(page.get_by_text("/api/interactions").first).to_be_visible()


@pytest.mark.slow
def test_with_the_database_down_every_view_says_so(page, serve, unreachable):
    site = serve(unreachable)
    for view in VIEWS:
        page.goto(f"{site}/{view}")
        expect(heading(page)).to_have_text("The database is not answering")
        expect(page.locator("main")).to_contain_text("Check that it is running")


# Last, since it empties the graph that the others share.
def test_an_empty_graph_says_what_to_run(page, serve, database):
    with open_store(driver=database) as store:
        page.goto(serve(store))
        for view in ("Over time", "Actors", "Map", "Today"):
            page.get_by_role("link", name=view).click()
            expect(drawn(page).locator("main")).to_contain_text("cotiles run FILE")
        page.get_by_role("link", name="Jobs").click()
        expect(page.locator("main")).to_contain_text("no results yet")
        expect(heading(page)).to_have_text("Jobs")
