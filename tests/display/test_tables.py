import csv
import io
import json

import numpy as np
import pandas as pd
import pytest

from cotiles.display.tables import csv_cell, write_csv, write_json


def written(write, table):
    stream = io.StringIO(newline="")
    write(table, stream)
    return stream.getvalue()


@pytest.mark.parametrize("text", ["=1+1", "+1+1", "-1+1", "@SUM(A1)", "\t=1", "\r=1", " =1"])
def test_text_that_a_spreadsheet_would_compute_gets_an_apostrophe(text):
    assert csv_cell(text) == "'" + text
    assert csv_cell([text, "b"]) == f"'{text};b"


@pytest.mark.parametrize("value", ["-1", "007", "c++", "a=b", -0.5, -3])
def test_numbers_and_ordinary_text_stay_as_they_are(value):
    assert csv_cell(value) == value


def test_csv_reads_back_cell_for_cell():
    texts = ["a,b", 'say "hi"', "two\nlines", "return\r=1", "é"]
    text = written(write_csv, [{"=name": text} for text in texts])
    assert [row[0] for row in csv.reader(io.StringIO(text, newline=""))] == ["'=name", *texts]
    assert text.endswith("é\n")


def test_a_frame_becomes_plain_json_with_null_for_what_is_missing():
    frame = pd.DataFrame(
        {
            "score": [0.25, np.nan],
            "community": pd.array([3, None], dtype="Int64"),
            "ids": [np.array([1, 2]), []],
            "at": pd.to_datetime(["2024-03-01T09:00Z", None]),
        },
        index=pd.Index(["007", "\x9b\u202e"], name="actor"),
    )
    text = written(write_json, frame)
    first, second = json.loads(text)
    assert list(first) == ["actor", "score", "community", "ids", "at"]
    assert list(first.values()) == ["007", 0.25, 3, [1, 2], "2024-03-01T09:00:00+00:00"]
    assert list(second.values()) == ["\x9b\u202e", None, None, [], None]
    assert text.isascii()


def test_an_empty_table_keeps_its_header_and_is_an_empty_list():
    frame = pd.DataFrame(columns=["actor", "score"])
    assert written(write_csv, frame) == "actor,score\n"
    assert json.loads(written(write_json, frame)) == []
