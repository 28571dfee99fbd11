import csv
import tracemalloc
from pathlib import Path

import pytest

from cotiles.errors import InputError
from cotiles.readers import conversion, read, read_batches
from cotiles.readers.formats import blocks, delimited
from cotiles.settings.input import InputSettings
from tests.readers.sample import EXPECTED, HEADER, cells, listed, refusal, rows_of, save, text

SKIPPING = InputSettings(skip_bad_rows=True)


@pytest.fixture
def small_chunks(monkeypatch):
    monkeypatch.setattr(blocks, "_BLOCK", 20_000)
    monkeypatch.setattr(conversion, "_EAGER_BYTES", 1)
    monkeypatch.setattr(conversion, "_STREAMED_BYTES", 1)


def long_file(rows):
    made = [
        (f"u{n % 997}", f"u{n % 89}", 1709283600 + n, f"t{n % 7},t{n // 500}") for n in range(rows)
    ]
    expected = [(a, b, at * 10**6, sorted(set(tags.split(",")))) for a, b, at, tags in made]
    return save(text(made)), expected


def test_chunks_and_batches_of_any_size_give_the_same_rows(small_chunks):
    path, expected = long_file(3000)
    batches = read_batches(path, batch_rows=250)
    assert rows_of(path) == expected
    assert batches.rows == 3000
    for _ in range(2):
        assert [row for batch in batches for row in listed(batch)] == expected
    assert max(map(len, batches)) == 250


@pytest.mark.parametrize(
    ("early", "late"),
    [
        ("1709283600", "1709283600000"),
        ("01/02/2024", "01/13/2024"),
        ("20240301", "2024-03-01"),
        ("17", "1709283600"),
    ],
    ids=["another unit", "an open order", "numbers among dates", "the same unit"],
)
def test_the_first_rows_do_not_decide_the_time_format(early, late, small_chunks, caplog):
    path = save(text([["a", "b", at, ""] for at in [early] * 2000 + [late] * 3000]))
    whole = read(path, SKIPPING)
    warnings = caplog.messages
    caplog.clear()
    batches = read_batches(path, SKIPPING)
    assert listed(whole.interactions) == [row for batch in batches for row in listed(batch)]
    assert (whole.reports, warnings) == (batches.reports, caplog.messages)


def test_reading_whole_parses_each_block_once(small_chunks, monkeypatch):
    path, expected = long_file(3000)
    parsed, at_once = [], delimited._Parser.at_once

    def counted(parser, block):
        parsed.extend(block.lines)
        return at_once(parser, block)

    monkeypatch.setattr(delimited._Parser, "at_once", counted)
    assert rows_of(path) == expected
    assert sorted(parsed) == list(range(2, 3002))


@pytest.mark.slow
def test_the_memory_of_batches_does_not_follow_the_file(small_chunks):
    peaks = []
    for rows in (3000, 3000, 24_000):
        path, _ = long_file(rows)
        tracemalloc.start()
        assert sum(map(len, read_batches(path))) == rows
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[2] < 2 * peaks[1]


def test_a_bad_last_row_of_the_last_file_is_found_before_any_batch(small_chunks):
    path, _ = long_file(3000)
    with pytest.raises(InputError, match=r"late\.csv, line 3002, column 3 \(timestamp\).*'soon'"):
        read_batches([path, save(path.read_text() + "a,b,soon,\n", "late.csv")])
    assert not Path("cotiles-rejects.csv").exists()


def test_a_file_that_changes_after_its_check_is_noticed():
    batches = read_batches(save(text()))
    save(text(cells()[:2]))
    with pytest.raises(InputError, match="changed while it was being read"):
        list(batches)


@pytest.mark.parametrize("reader", [read, read_batches])
def test_skipped_rows_are_counted_and_saved_once(reader, caplog):
    reading = reader(save(text() + "=cmd(),b,@soon,x\n,b,1709283600,\na,b,1,x,y\n"), SKIPPING)
    parts = [reading.interactions] if reader is read else reading
    assert [row for part in parts for row in listed(part)] == EXPECTED
    assert sum(reading.skipped.values()) == 3
    assert reading.skipped["the id is missing"] == 1
    with Path("cotiles-rejects.csv").open(newline="") as rejects:
        saved = list(csv.DictReader(rejects))
    assert [row["line"] for row in saved] == ["8", "9", "10"]
    assert saved[0] == {
        "file": "data.csv",
        "line": "8",
        "column": "column 3 (timestamp)",
        "value": "'@soon",
        "problem": "the time cannot be read",
        "row": "'=cmd(),b,@soon,x",
    }
    assert "Bad rows skipped: 3, saved in cotiles-rejects.csv" in caplog.text


def test_rejects_never_replace_another_file():
    path = save(content := text() + "a,b,soon,\n")
    assert "was left alone" in refusal(path, skip_bad_rows=True, rejects=path)
    assert path.read_text(encoding="utf-8") == content
    assert "cannot be saved" in refusal(path, skip_bad_rows=True, rejects="no/such.csv")


def test_skipping_every_row_is_no_success():
    message = refusal(save(text([["a", "b", "soon", ""]])), skip_bad_rows=True)
    assert "gave no interactions. Rows were skipped: 1 because the time cannot be read" in message


def test_escape_codes_in_a_bad_value_stay_text():
    assert "'\\x1b[2Jsoon'" in refusal(save(text() + "a,b,\x1b[2Jsoon,\n"))


def test_rows_that_files_share_count_as_often_as_in_the_file_with_most():
    first, second = save(text(cells()[:4]), "first.csv"), save(text(cells()[2:]), "second.csv")
    reading = read([first, second, first])
    assert listed(reading.interactions) == EXPECTED
    assert reading.skipped == {"the row is in an earlier source too": 6}


def test_an_extra_column_stays_with_its_rows():
    rows = [["a", "b", 1, "", "007"], ["a", "", 2, "", "lost"], ["b", "c", 3, "", " "]]
    reading = read(save(text(rows, [*HEADER, "mail"])), SKIPPING, extra="mail")
    assert reading.extra.tolist() == ["007", None]


def test_the_report_says_how_a_file_was_understood():
    content = "Export\nFrom;To;Date;Tags;Size\nann;bob;13.03.2024;SQL|r;1\nann;ann;01.03.2024;;2\n"
    assert read_batches(save(content)).reports[0].describe() == [
        ("format", "semicolon-separated"),
        ("encoding", "utf-8"),
        ("header", "line 2"),
        ("passed over", "down to line 1, above the table"),
        ("source", "column 1 (From)"),
        ("target", "column 2 (To)"),
        ("time", "column 3 (Date): day-first dates, in UTC where they name no zone"),
        ("labels", "column 4 (Tags)"),
        ("not read", "column 5 (Size)"),
        ("interactions", "2"),
        ("of which self-loops", "1"),
        ("period", "2024-03-01T00:00:00Z to 2024-03-13T00:00:00Z"),
        ("example", "ann -> bob at 2024-03-13T00:00:00Z: r; sql"),
        ("example", "ann -> ann at 2024-03-01T00:00:00Z: no labels"),
    ]
