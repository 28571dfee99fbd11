import re

import pytest

import cotiles
from cotiles.analyses.forecast.risks import forecast_source
from cotiles.analyses.source import FileSource
from cotiles.cli.story import findings
from cotiles.synthetic.sample import sample
from tests.engine.streams import cores as cores_of


@pytest.fixture(scope="module")
def planted():
    return sample()


@pytest.fixture(scope="module")
def windows(planted):
    return list(cotiles.detect(planted.interactions))


def test_default_settings_show_merges_and_splits(windows):
    assert {"merge", "split"} <= {kind for window in windows for kind in window.events.kind}


def test_the_ten_worst_fits_are_planted_and_of_every_kind(planted, windows):
    worst = windows[-1].actors.nlargest(10, "misfitScore")
    assert {planted.outliers.get(actor) for actor in worst.id} == {
        "wanderer",
        "off-topic",
        "bridge",
    }


def test_the_scores_find_the_whole_story(planted):
    source = FileSource.of(planted.interactions)
    snapshots = list(source.recent_snapshots(12))
    stolen, fading, merged = findings(snapshots, forecast_source(source).ranked_by("silenceRisk"))
    assert stolen.startswith(f"The account {planted.taken_over} may have changed hands")
    assert fading.startswith(f"The regular {planted.fading} is fading")
    assert float(re.search(r"silenceRisk ([\d.]+)\)", fading)[1]) > 0.5

    named = [int(community) for community in re.findall(r"(\d+) \(", merged)]
    before = [cores for s in snapshots if set(named) <= (cores := cores_of(s)).keys()][-1]
    groups = planted.groups(0)
    found = {max(groups, key=lambda group: len(groups[group] & before[one])) for one in named}
    assert found in [{one.group, one.other} for one in planted.changes if one.kind == "merge"]
