"""What a strict parser reads is read so, and skipping a bad row never invents one."""

import csv
import os
import random

import pytest

from cotiles.readers import read
from cotiles.readers.formats import blocks
from cotiles.settings.input import InputSettings
from tests.readers.sample import listed, moment, refusal, rows_of, save, text

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", 24))
START = 1709283600
PIECES = [
    *"\"',;|\t \n\n\n\\#%é",
    *("\r\n", '\\"', '""', "# ", "Thanks, Ann", "from;to;date", "from|to", "\n\n"),
    *("2024-03-01 09:05:00", str(START), "\nzed,yan,2024-03-01 09:00:00,x,2024-03-01\n"),
]
COLUMNS = ["source", "target", "timestamp", "body", "read_at"]


def mails(chance, count):
    """Rows whose bodies hold line breaks, quotes, dates and whole rows of a table."""
    return [
        {
            "source": f"s{row}",
            "target": f"t{row}",
            "timestamp": f"{moment(START + row):%Y-%m-%d %H:%M:%S}",
            "body": "".join(chance.choices(PIECES, k=chance.choice([0, 2, 5, 40]))),
            "read_at": f"{moment(START + 300):%Y-%m-%d %H:%M:%S}",
        }
        for row in range(count)
    ]


def expected(count):
    return [(f"s{row}", f"t{row}", (START + row) * 10**6, []) for row in range(count)]


@pytest.mark.parametrize("delimiter", ",;\t|")
def test_whatever_the_csv_module_writes_comes_back_cell_for_cell(delimiter):
    chance = random.Random(delimiter)
    for _ in range(ROUNDS):
        rows, header = mails(chance, chance.randint(1, 8)), chance.sample(COLUMNS, len(COLUMNS))
        content = text(
            [[row[name] for name in header] for row in rows],
            header,
            delimiter=delimiter,
            quoting=chance.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
            lineterminator=chance.choice(["\n", "\r\n"]),
        )
        reading = read(save(content), extra="body")
        bodies = [row["body"].replace("\r\n", "\n").strip() or None for row in rows]
        assert listed(reading.interactions) == expected(len(rows)), content
        assert reading.extra.tolist() == bodies, content


@pytest.mark.parametrize("header", [COLUMNS, None])
def test_cells_may_reach_across_blocks_with_or_without_a_header(header, monkeypatch):
    monkeypatch.setattr(blocks, "_BLOCK", 2000)
    chance = random.Random(1)
    for _ in range(ROUNDS // 8):
        path = save(text([list(row.values()) for row in mails(chance, 100)], header))
        assert rows_of(path, source=1, target=2, time=3) == expected(100)


@pytest.mark.parametrize("fault", ["time", "extra cell", "blank actor"])
def test_skipping_a_bad_row_loses_that_row_alone(fault):
    chance = random.Random(fault)
    for _ in range(ROUNDS // 2):
        rows, bad = [list(row.values()) for row in mails(chance, 6)], chance.randrange(6)
        if fault == "extra cell":
            rows[bad].append("more")
        else:
            rows[bad][2 if fault == "time" else 0] = ""
        good = [row for at, row in enumerate(expected(6)) if at != bad]
        assert rows_of(save(text(rows, COLUMNS)), skip_bad_rows=True) == good


@pytest.mark.parametrize(
    "body",
    [
        '"Hello "Bob"\nThanks, Ann",2024-03-01',
        '"Hello\nsay "hi" now\nzed,yan,2024-03-01,x,y\nThanks, Ann",2024-03-01',
        '"Hello\nThanks, Ann,2024-03-01',
    ],
)
def test_the_lines_of_a_row_with_broken_quotes_do_not_become_rows(body):
    rows = ["a,b,2024-03-01,x,", f"b,c,2024-03-02,{body}", 'c,d,2024-03-03,"two\nlines",']
    path = save("\n".join([",".join(COLUMNS), *rows, ""]))
    assert "line 3: a quote is opened" in refusal(path)
    assert [row[:2] for row in rows_of(path, skip_bad_rows=True)] == [("a", "b"), ("c", "d")]


def test_two_stray_quotes_that_make_valid_csv_are_read_so_with_a_warning(caplog):
    path = save(f'a,b,{START},x\nb,c,{START},"y\nc,d,{START},z\nd,e,{START},5"\n')
    assert [row[0] for row in rows_of(path)] == ["a", "b"]
    assert caplog.text.count("lines 2 to 4: quotes make these one row") == 1


def test_a_header_and_a_first_cell_may_run_over_many_lines():
    rows = [["a", "b", START, "line, after, line\n" * 2000]]
    path = save(text(rows, ["source", "target", "time", "the\nbody"]))
    assert rows_of(path) == [("a", "b", START * 10**6, [])]


@pytest.mark.parametrize(
    ("written", "value"),
    [
        (r'"the \"big\" one"', 'the "big" one'),
        (r'"a 5\", or so"', 'a 5", or so'),
        (r'"a 5\""', 'a 5"'),
        (r'"\"two\"' + '\nlines"', '"two"\nlines'),
        (r'"C:\temp\"', "C:\\temp\\"),
    ],
)
def test_a_backslash_escapes_a_quote_only_where_standard_csv_fails(written, value):
    plain = f'"a","b",{START},"x"\n'
    path = save(f'source,target,time,note\n{plain * 1001}"b","c",{START},{written}\n{plain}')
    assert read(path, extra="note").extra[-2:].tolist() == [value, "x"]


def test_a_second_pair_of_quote_marks_is_left_out_only_if_every_text_has_one():
    rows = [['"ann"', r'"b \"o\" b"', START, "null"], ['"cy"', '"null"', START, '"x"']]
    assert [(*row[:2], row[3]) for row in rows_of(save(text(rows)))] == [
        ("ann", 'b "o" b', []),
        ("cy", "null", ["x"]),
    ]
    assert rows_of(save(text([['"ann"', "bob", START, ""]])))[0][0] == '"ann"'


@pytest.mark.parametrize(
    "content",
    [
        "source,target,time,labels\na,b,1,x,y\na,c,2,x,z\n",
        "source,target,time,weight\n1,7,8,100,5\n2,8,9,200,5\n",
        "source,target,time,note\na,b,1,x\nAsh,Ann,b,2,x\n",
    ],
    ids=["labels spill over", "the row names of R", "only some rows"],
)
def test_rows_longer_than_the_header_are_refused_where_columns_may_have_moved(content):
    assert "more than the table's 4 columns" in refusal(save(content))


def test_a_last_column_may_spread_over_any_number_of_cells(caplog):
    path = save("source,target,time,extras\na,b,1,x,y,z\na,c,2,x,y\n")
    assert len(read(path, InputSettings()).interactions) == 2
    assert "the rows are longer than the header" in caplog.text
