import re

import pytest
from playwright.sync_api import expect

from tests.explorer.story import MARKUP, ODD_LABEL, SETTINGS, story


@pytest.fixture
def folder(cli, tmp_path):
    story().to_json("story.jsonl", orient="records", lines=True, date_format="iso")
    flags = [f"--{key}={value}" for key, value in SETTINGS.items()]
    assert cli("analyze", "story.jsonl", "--out", "results", *flags).code == 0
    return tmp_path / "results"


def rows_of(page):
    """The text of each row and list item, in no order."""
    body = page.partition("<main>")[2].partition("</main>")[0]
    rows = re.findall(r"<(?:tr|li)>.*?</(?:tr|li)>", body, re.DOTALL)
    return sorted(" ".join(re.sub(r"<.*?>", " ", row).split()) for row in rows)


def test_the_report_of_a_folder_opens_by_itself_with_text_as_text(cli, folder, tmp_path, page):
    assert cli("report", folder, "--out", "to send/report.html", "--limit", 50).code == 0
    page.goto((tmp_path / "to send/report.html").as_uri())
    expect(page.locator("figure[data-drawn]")).to_have_count(2)
    expect(page.get_by_role("heading", level=1)).to_have_text("4 communities among 30 live actors")
    expect(page.locator(".actors tbody th").first).to_have_text("spammer")
    expect(page.locator(".actors")).to_contain_text(MARKUP)
    expect(page.locator("figure").first).to_contain_text(ODD_LABEL)
    expect(page.locator("main :is(img, i, a[href])")).to_have_count(0)


def test_the_graph_and_the_folder_give_the_same_rows(
    cli, folder, tmp_path, told, neo4j_server, monkeypatch
):
    for name, value in neo4j_server.environment.items():
        monkeypatch.setenv(name, value)
    assert cli("report", "--out", "graph.html", "--limit", 50).code == 0
    assert cli("report", folder, "--out", "folder.html", "--limit", 50).code == 0
    of_graph, of_folder = (
        rows_of((tmp_path / f"{name}.html").read_text("utf-8")) for name in ("graph", "folder")
    )
    assert of_graph == of_folder
    assert any("merged into" in row for row in of_graph)


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [
        ("actors.csv", None, "actors.csv"),
        ("actors.csv", "", "not as `cotiles analyze` wrote it"),
        ("communities.csv", "window,id\n0,1\n", "not as `cotiles analyze` wrote it"),
    ],
)
def test_a_damaged_folder_is_refused(cli, folder, tmp_path, name, content, words):
    (folder / name).unlink()
    if content is not None:
        (folder / name).write_text(content)
    outcome = cli("report", folder, "--out", "report.html")
    assert outcome.code == 2
    assert words in " ".join(outcome.err.split())
    assert not (tmp_path / "report.html").exists()


def test_a_folder_with_no_community_still_makes_a_report(cli, tmp_path):
    (tmp_path / "pair.csv").write_text("source,target,timestamp\n007,b,2024-01-01\n")
    cli("analyze", "pair.csv", "--out", "results")
    assert cli("report", "results", "--out", "report.html").code == 0
    page = (tmp_path / "report.html").read_text("utf-8")
    assert "0 communities among 2 live actors" in page
    assert any(row.startswith("007 ") for row in rows_of(page))


@pytest.mark.slow
def test_a_place_that_cannot_be_written_is_refused(cli, folder):
    outcome = cli("report", folder, "--out", folder)
    assert outcome.code == 2
    assert "--out" in outcome.err
