import csv
from pathlib import Path

from cotiles.stream.display_names import LONGEST_NAME, DisplayNames


def test_namesakes_are_told_apart_and_a_missing_name_is_the_id():
    names = DisplayNames({"1": "Ann Lee", "2": "Ann  Lee", "3": "Bob", "4": "\n"})
    assert names.of_actors([1, "2", 3, 4, 5]) == ["Ann Lee (1)", "Ann Lee (2)", "Bob", "4", "5"]


def test_a_name_is_shown_on_one_short_line():
    names = DisplayNames(labels={"a": "red\x1b[31m\nalert", "b": "x" * 10_000})
    assert names.of_labels("ab") == ["red [31m alert", "x" * (LONGEST_NAME - 1) + "…"]
    assert len(DisplayNames({"1": "x" * 10_000}).actor(1)) == 200


def test_a_number_among_named_labels_is_called_a_label_in_prose_only():
    names, labels = DisplayNames(labels={"7": "Gas"}), ["-1", "7", "tea"]
    assert names.of_labels_in_prose(labels) == ["label -1", "Gas", "tea"]
    assert names.of_labels(labels) == ["-1", "Gas", "tea"]
    assert DisplayNames().of_labels_in_prose(labels) == labels


def test_names_stay_text_in_spreadsheets_pages_and_the_terminal(cli):
    Path("mail.csv").write_text("from,to,time\n1,2,2024-01-01\n2,3,2024-01-01\n3,1,2024-01-01\n")
    Path("people.csv").write_text("id,name\n1,=1+1\n2,<i>Bob</i>\n3,[/bold]Cy\n")
    assert "[/bold]Cy" in cli("analyze", "mail.csv", "--names", "people.csv", "--out", "out").out
    with Path("out/actors.csv").open(newline="") as file:
        assert [row["name"] for row in csv.DictReader(file)] == ["'=1+1", "<i>Bob</i>", "[/bold]Cy"]
    assert cli("report", "out", "--out", "report.html").code == 0
    page = Path("report.html").read_text(encoding="utf-8")
    assert "&lt;i&gt;Bob" in page
    assert "<i>Bob" not in page
