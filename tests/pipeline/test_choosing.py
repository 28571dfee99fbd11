from datetime import timedelta

import pytest

from cotiles.analyses.source import GraphSource
from cotiles.pipeline.processor import Processor
from cotiles.settings.model import ModelSettings
from cotiles.settings.processing import ProcessingSettings
from cotiles.store.reading.state import read_state

AUTO_FLAGS = ("--ttl", "auto", "--window", "auto")
HOURS = 3600
DAYS = 24 * HOURS


@pytest.fixture
def rota_file(tmp_path):
    """Writes three actors who use one of their three ties at each step, in turn."""

    def write(name, first, step, steps):
        ties = ("a,b", "b,c", "c,a")
        rows = [f"{ties[n % 3]},{1_704_067_200 + first + n * step}\n" for n in range(steps)]
        (tmp_path / name).write_text("source,target,timestamp\n" + "".join(rows))
        return tmp_path / name

    return write


def lengths(store):
    settings = read_state(store).settings
    return settings.ttl, settings.window


def test_the_graph_keeps_its_choice_as_data_grows_until_a_rebuild(cli, store, rota_file):
    assert cli("run", *AUTO_FLAGS).code == 0
    err = cli("run", rota_file("a.csv", 0, DAYS, 14), *AUTO_FLAGS).err
    assert err.count("Chose --ttl 3d") == 1
    assert lengths(store) == (timedelta(days=3), timedelta(days=1))

    code, _, err = cli("run", rota_file("b.csv", 14 * DAYS, 2 * DAYS, 12), *AUTO_FLAGS)
    assert code == 0
    assert "Chose" not in err
    method_source = GraphSource(store, ModelSettings(ttl="auto"))
    assert method_source.settings.ttl == timedelta(days=3)
    assert lengths(store) == (timedelta(days=3), timedelta(days=1))

    assert cli("rebuild", *AUTO_FLAGS).err.count("Chose --ttl 7d") == 1
    assert lengths(store) == (timedelta(days=7), timedelta(days=3))


@pytest.mark.parametrize(("step", "ttl"), [(DAYS, 3), (HOURS, 60)])
def test_a_service_on_an_empty_graph_chooses_when_a_day_of_data_has_come(
    cli, store, rota_file, step, ttl
):
    model = ModelSettings(ttl="auto", window="auto")
    with Processor(store, model, ProcessingSettings(), service=True) as service:
        service.propagate()
        assert cli("load", rota_file("a.csv", 0, step, 14)).code == 0
        assert service.propagate().interactions == 14
    assert lengths(store)[0] == timedelta(days=ttl)
