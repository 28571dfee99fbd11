import html
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

import cotiles
from cotiles.errors import InputError
from tests.explorer.story import ODD_LABEL, SETTINGS, story

EXAMPLE = Path(__file__).parents[2] / "examples" / "first_look.ipynb"


@pytest.fixture(scope="module")
def window():
    return list(cotiles.detect(story(), **SETTINGS))[-1]


def test_a_window_shows_itself_as_a_summary_with_text_as_text(window):
    summary = window._repr_html_()
    assert "4 communities among 30 live actors" in summary
    queue = window.actors[window.actors.needsAttention]
    assert ("Outliers" in summary) == (len(queue) > 0)
    assert all(reason in html.unescape(summary) for reason in queue.attentionReason.head(1))
    assert ODD_LABEL in html.unescape(summary)
    assert "<i>" not in summary


def test_a_window_plots_its_largest_communities(window):
    labels = [label.text for label in window.plot(communities=2).layout.annotations]
    assert {"<b>chess</b>", "<b>sailing</b>"} <= {label.split("<br>")[0] for label in labels}
    assert not any("<b>tea" in label for label in labels)
    with pytest.raises(InputError, match="from 1 to 100"):
        window.plot(0)


def test_a_window_with_nothing_live_can_be_shown_and_plotted():
    engine = cotiles.Engine(ttl="1d", window="30d")
    engine.update("a", "b", "2024-01-01", [])
    engine.advance("2024-01-09")
    assert "0 live actors" in engine.snapshot()._repr_html_()
    assert engine.snapshot().plot().data == ()


@pytest.mark.slow
def test_the_example_notebook_runs(tmp_path, monkeypatch):
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    notebook = nbformat.read(EXAMPLE, as_version=4)
    NotebookClient(
        notebook, timeout=300, resources={"metadata": {"path": EXAMPLE.parent}}
    ).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    shown = [output.data for output in outputs if "data" in output]
    assert any("Largest communities" in data.get("text/html", "") for data in shown)
    assert any("application/vnd.plotly.v1+json" in data for data in shown)
