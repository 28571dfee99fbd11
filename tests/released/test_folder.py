"""A folder that the released `analyze` wrote opens in the present commands."""

import json
from pathlib import Path

import pandas as pd
import pytest

FOLDER = Path(__file__).parent / "format_1" / "folder"


def test_its_last_window_is_exported_whole_and_reported(cli):
    written = pd.read_csv(FOLDER / "actors.csv")
    last = written[written["window"] == written["window"].max()]

    exported = json.loads(cli("export", FOLDER, "--format", "json").out)
    scores = {actor["id"]: actor["outlierScore"] for actor in exported}
    assert scores == pytest.approx(dict(zip(last["id"], last["outlierScore"], strict=True)))

    assert cli("report", FOLDER, "--out", "report.html").code == 0
    assert f"among {len(last)} live actors" in Path("report.html").read_text(encoding="utf-8")
