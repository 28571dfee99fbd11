"""Damaged input is read or refused, never a crash; sound input comes back as it was written.

For a longer run, set FUZZ_ROUNDS.
"""

import csv
import gzip
import io
import json
import os
import random

import pytest

from cotiles.errors import InputError
from cotiles.readers import read
from cotiles.readers.formats import delimited
from cotiles.readers.row import read_labels, read_time
from cotiles.settings.input import InputSettings
from tests.readers.exports.test_stack_exchange import POSTS
from tests.readers.formats.test_graphs import GML
from tests.readers.sample import HEADER, cells, frame, moment, rows_of, save, text

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", 60))
PIECES = [
    *(bytes([byte]) for byte in b"\"',;|\t \n\r#%[]{}<>:-+./\\0\0\xff\xe9"),
    *(b"::", b"1e999", b"9" * 25, b"\\ud800", b"null", b"&#0;", b"\xef\xbb\xbf", "٣²".encode()),
]


def workbook():
    content = io.BytesIO()
    frame().to_excel(content, index=False)
    return content.getvalue()


SEEDS = {
    "a.csv": lambda: text(cells(lambda at: moment(at).isoformat(), json.dumps)).encode(),
    "days.csv": lambda: text(cells(lambda at: f"{moment(at):%d/%m/%Y %I:%M %p}")).encode(),
    "a.txt": lambda: text([["+", *row] for row in cells()], None, delimiter=" ").encode(),
    "wide.tsv": lambda: text(delimiter="\t").encode("utf-16"),
    "a.gz": lambda: gzip.compress(text().encode(), mtime=0),
    "a.json": lambda: frame().to_json(orient="records", indent=1).encode(),
    "split.json": lambda: frame().to_json(orient="split").encode(),
    "a.jsonl": lambda: frame().to_json(orient="records", lines=True).encode(),
    "a.parquet": lambda: frame().to_parquet(),
    "a.xlsx": workbook,
    "a.gml": GML.encode,
    "Posts.xml": POSTS.encode,
    "tags.dat": lambda: b"1::50::dark comedy::1445714990\n2::50::funny::1545714000\n",
}


def damaged(content, chance):
    for _ in range(chance.randint(1, 4)):
        start = chance.randrange(len(content) + 1)
        piece = chance.choice([b"", content[start : start + 20], *PIECES])
        content = content[:start] + piece + content[start + chance.choice([0, 1, 1, 5, 40]) :]
    return content


def outcome(path, settings):
    try:
        reading = read(path, settings, timeless=True)
    except InputError as error:
        return str(error)
    return list(reading.interactions), reading.skipped


@pytest.mark.parametrize("name", SEEDS)
def test_a_damaged_file_is_read_or_refused_by_name(name):
    chance, content = random.Random(name), SEEDS[name]()
    for number in range(ROUNDS):
        path = save(damaged(content, chance), name)
        found = outcome(path, InputSettings(skip_bad_rows=number % 2, timezone="Asia/Tokyo"))
        if isinstance(found, str):
            assert name in found or "--text" in found
        else:
            assert all(row.source.strip() and row.target.strip() for row in found[0])


@pytest.mark.slow
@pytest.mark.parametrize("name", ["a.csv", "a.txt"])
def test_arrow_and_the_line_by_line_parser_agree_on_damaged_text(name, monkeypatch):
    chance, settings = random.Random(name), InputSettings(skip_bad_rows=True)
    for _ in range(ROUNDS):
        path = save(damaged(SEEDS[name](), chance))
        with monkeypatch.context() as patch:
            patch.setattr(delimited._Parser, "at_once", lambda *_: None)
            slow = outcome(path, settings)
        assert outcome(path, settings) == slow


@pytest.mark.parametrize("delimiter", ",;\t|")
def test_whatever_ids_the_csv_module_writes_come_back(delimiter):
    chance = random.Random(delimiter)

    def actor():
        return "a" + "".join(chance.choices("\"',;|\t \n#\\é0", k=chance.randrange(5))) + "z"

    for _ in range(ROUNDS // 2):
        rows = [[actor(), actor(), 1709283600 + row, ""] for row in range(chance.randint(1, 6))]
        quoting = chance.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
        path = save(text(rows, HEADER, delimiter=delimiter, quoting=quoting))
        assert rows_of(path) == [(a, b, at * 10**6, []) for a, b, at, _ in rows]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("column", "read_one", "seed"),
    [(2, read_time, "2024-03-13T09:00:00.5+02:00"), (3, read_labels, "['a b', \"c\", 3]")],
)
def test_a_single_value_is_read_as_in_a_column(column, read_one, seed):
    chance = random.Random(seed)
    for _ in range(2 * ROUNDS):
        row = ["a", "b", 0, ""]
        row[column] = damaged(seed.encode(), chance).decode(errors="ignore")
        try:
            in_a_column = rows_of([dict(zip(HEADER, row, strict=True))])[0][column]
        except InputError:
            continue
        assert read_one(row[column]) == in_a_column
