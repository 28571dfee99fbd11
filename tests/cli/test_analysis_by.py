"""Each part of `analyze --by` equals `analyze` on that part alone, whatever befalls the others."""

from pathlib import Path

import pandas as pd
import pytest

from cotiles.cli.analysis_by import folder_name

VALUES = ["eu", "EU", "../up/", ""]


def rows_of(number, value):
    pairs = [(a, b) for a in range(4 + number) for b in range(a)]
    rows = [(f"u{a}", f"u{b}", f"2024-01-{1 + a:02}", value) for a, b in pairs]
    return pd.DataFrame(rows, columns=["source", "target", "time", "site"])


def contents(folder):
    return {file.name: file.read_bytes() for file in Path(folder).iterdir()}


def summary():
    return pd.read_csv("out/parts.csv", keep_default_na=False, dtype=str).set_index("value")


@pytest.mark.parametrize("source", ["all.csv", "set"])
def test_each_part_equals_its_own_analysis(cli, source):
    parts = {value: rows_of(number, value) for number, value in enumerate(VALUES)}
    whole = pd.concat(parts.values(), ignore_index=True)
    whole.to_csv("all.csv", index=False)
    whole.to_parquet("set", partition_cols=["site"], index=False)
    result = cli("analyze", source, "--by", "site", "--out", "out", "--processes", 1)
    assert result.code == 0, result.err
    assert set(summary().index) == set(VALUES)
    for value, rows in parts.items():
        rows.to_csv("one.csv", index=False)
        assert cli("analyze", "one.csv", "--out", "alone").code == 0
        assert contents(Path("out", summary().folder[value])) == contents("alone")


def test_a_bad_part_is_named_and_spares_the_others(cli):
    bad = rows_of(0, "bad")
    bad.loc[5, "time"] = "never"
    pd.concat([rows_of(0, "good"), bad]).to_csv("all.csv", index=False)
    result = cli("analyze", "all.csv", "--by", "site", "--out", "out", "--processes", 1)
    assert result.code == 1
    assert "line 13" in summary().error["bad"]
    assert {path.name for path in Path("out").iterdir()} == {"good", "parts.csv"}


def test_odd_values_get_safe_folders_of_their_own():
    odd = [*VALUES, "Eu", ".", "..", "con", "parts.csv", "a/b", "a\\b", "é", "x" * 300, "eu\n"]
    names = [folder_name(value) for value in [*odd, *(f"T{number}" for number in range(20_000))]]
    assert len({name.lower() for name in names}) == len(names)
    assert all(0 < len(name) < 64 and not set(name) & set("./\\\n") for name in names)
    assert "con" not in names
