import csv

import pytest

from cotiles.readers import limits, read
from cotiles.readers.formats import blocks, delimited
from tests.readers.sample import EXPECTED, HEADER, cells, refusal, rows_of, save, text

BODY = text(header=None)
FORMS = {
    "clean": text(),
    "no header": BODY,
    "tabs": text(delimiter="\t"),
    "tabs and no header": text(header=None, delimiter="\t"),
    "no tab before missing labels": text(header=None, delimiter="\t").replace("\t\n", "\n"),
    "spaces": text(header=None, delimiter=" "),
    "aligned by spaces": text(delimiter=" ").replace(" ", "   "),
    "semicolons": text(delimiter=";"),
    "semicolons and decimal commas": text(cells(time="{},0".format), None, delimiter=";"),
    "bars": text(delimiter="|"),
    "all quoted": text(quoting=csv.QUOTE_ALL),
    "a space after each comma": text(quoting=csv.QUOTE_ALL).replace('","', '", "'),
    "CRLF": text(lineterminator="\r\n"),
    "CR": text(lineterminator="\r"),
    "no last line end": text().rstrip(),
    "a title": "Messages, March 2024\n\n" + text(),
    "a title padded by a spreadsheet": "Messages,,,\n,,,\n" + text(),
    "a title that holds a date": "Exported,2024-04-02,by ann,v2\n" + text(),
    "comments": "# it's \"raw, so beware\n% v2\n" + text(),
    "comments and no header": "# 6 rows, 2024\n" + BODY,
    "a header behind a #": "# target source time tags\n"
    + text([[b, a, *rest] for a, b, *rest in cells()], None, delimiter=" "),
    "a column called #": text([[at, *row] for at, row in enumerate(cells())], ["#", *HEADER]),
    "the numbers that pandas heads columns with": text(header=[0, 1, 2, 3]),
    "a declared delimiter": "sep=;\n" + text(delimiter=";"),
    "empty rows": text().replace("\n", "\n\n,,,\n"),
    "empty rows in quotes": text() + '"","","",""\n',
    "a delimiter at each line's end": text(lineterminator=",\n"),
    "an extra column with line breaks": text(
        [['one\n"two"', *row] for row in cells()], ["note", *HEADER]
    ),
}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("block", [7, limits.ROW_LENGTH])
def test_an_ordinary_file_reads_as_the_clean_one(form, block, monkeypatch):
    table_start = delimited.open_delimited

    def in_small_blocks(*arguments):
        table = table_start(*arguments)
        monkeypatch.setattr(blocks, "_BLOCK", block)
        return table

    monkeypatch.setattr("cotiles.readers.sources.open_delimited", in_small_blocks)
    assert rows_of(save(FORMS[form])) == EXPECTED


@pytest.mark.parametrize("line", ["1 2 10 4,5,6", "1,2,10,4;5;6", "1;2;10;4,5,6", "1,2,10,|4|5|6|"])
def test_numbered_labels_are_not_taken_for_the_columns(line):
    assert rows_of(save(f"{line}\n" * 2)) == [("1", "2", 10_000_000, ["4", "5", "6"])] * 2


def test_a_rare_delimiter_can_be_given():
    assert rows_of(save(text(delimiter="^")), delimiter="^") == EXPECTED


def test_an_id_may_start_like_a_comment():
    reading = read(save("#general,ann,1709283600\n# checked\n%bot,#random,1709283601\n"))
    assert [row[:2] for row in reading.interactions] == [("#general", "ann"), ("%bot", "#random")]
    assert reading.skipped == {"the line is a comment": 1}


def test_a_bad_row_is_placed_by_its_line_in_the_file():
    content = '# export\nsource,target,time,note\n\na,b,1,"two\nlines"\nb,c,soon,\n'
    assert refusal(save(content)).startswith(
        "data.csv, line 6, column 3 (time): the time cannot be read: 'soon'."
    )


def test_a_bad_first_row_is_not_taken_for_a_header():
    assert "line 1, column 3" in refusal(save("a,b,soon\nb,c,1709283600\nc,a,1709283601\n"))


def test_labels_that_spill_into_further_columns_are_refused():
    message = refusal(save("source,target,timestamp,labels\na,b,1,x\na,c,2,x,y\n"))
    assert "line 3: the row has more than the table's 4 columns" in message


def test_a_stray_quote_does_not_swallow_the_rows_after_it():
    path = save('a,b,1709283600,x\nb,c,1709283601,"y\nc,d,1709283602,z\nd,e,1709283603,sql\n')
    assert "line 2: a quote is opened and never closed" in refusal(path)
    assert [row[0] for row in rows_of(path, skip_bad_rows=True)] == ["a", "c", "d"]


def test_a_file_cut_off_inside_quotes_is_refused():
    assert "line 2: a quote is opened" in refusal(save('a,b,1,"x,y"\nb,c,2,"x,'))


def test_a_nul_is_named_as_the_fault():
    assert "line 8: the row holds a NUL" in refusal(save(text() + "a,b,1709283600,sql\0\n"))


def test_quotes_inside_a_cell_are_text():
    path = save('a\tb\t1\t"best" beer\nb\tc\t2\t5" disk\n')
    assert [row[3] for row in rows_of(path)] == [["best beer"], ['5" disk']]


@pytest.mark.parametrize("content", ["", "\n\n", "# nothing\n", "source,target,timestamp\n"])
def test_a_file_without_rows_is_refused(content):
    assert refusal(save(content)).startswith("data.csv is empty")


def test_a_row_may_be_as_long_as_the_limit_and_no_longer():
    start = "source,target,time,note\na,b,1,\n"
    row = "a,b,2,".ljust(limits.ROW_LENGTH, "x")
    assert len(rows_of(save(f"{start}{row}\n"))) == 2
    assert "line 3: the row is longer than 1,000,000" in refusal(save(f"{start}{row}x\n"))


def test_too_many_columns_are_refused():
    assert "more than 2,000 columns" in refusal(save("1," * 3000 + "1\n"))
