"""Invented tables in the forms of real exports, each with the result that its owner expects."""

import shlex
from datetime import UTC, datetime
from pathlib import Path

import pytest

from cotiles.cli.entry import main
from tests.readers.sample import refusal, rows_of

FILES = Path(__file__).parent / "ordinary_files"
DAY = 86_400 * 10**6


def march(day, hour, minute=0):
    return int(datetime(2024, 3, day, hour, minute, tzinfo=UTC).timestamp()) * 10**6


@pytest.mark.parametrize("skip", [False, True])
def test_cells_with_line_breaks_are_read_as_a_strict_parser_reads_them(skip):
    assert rows_of(FILES / "multiline_cell.csv", skip_bad_rows=skip) == [
        ("ann", "bob", march(1, 9), []),
        ("bob", "cy", march(1, 10), []),
        ("cy", "ann", march(1, 11), []),
    ]


def test_a_call_is_timed_by_its_date_and_start_and_not_by_its_imei():
    assert rows_of(FILES / "calls.csv") == [
        ("5550100001", "5550100002", march(13, 9, 10), []),
        ("5550100002", "5550100003", march(14, 10, 20), []),
        ("5550100003", "5550100001", march(15, 11, 30), []),
    ]


@pytest.mark.parametrize(("unit", "in_a_day"), [("days", 1), ("hours", 24), ("minutes", 1440)])
def test_steps_can_be_days_hours_or_minutes(unit, in_a_day):
    rows = rows_of(FILES / "step_times.csv", time_format=unit, timezone="Asia/Tokyo")
    assert [row[2] for row in rows] == [step * DAY // in_a_day for step in (1, 2, 3, 147, 148, 149)]


def test_the_named_columns_are_read_where_every_row_is_longer_than_the_header():
    rows = rows_of(FILES / "jodie_ragged.csv", source="user_id", item="item_id")
    assert {(frozenset(row[:2]), row[2] // 10**6) for row in rows} == {
        (frozenset("01"), 77),
        (frozenset("02"), 131),
        (frozenset("12"), 131),
    }


def test_the_browsers_second_quote_marks_are_left_out():
    flags = {"source": "a.name", "target": "b.name", "time": "r.timestamp", "labels": "r.labels"}
    assert rows_of(FILES / "browser_triple_quotes.csv", **flags) == [
        ("ann", "bob", march(1, 9), ["x", "y"]),
        ("bob", "cy", march(1, 10), ["x"]),
    ]


def test_a_backslash_may_escape_a_quote():
    assert rows_of(FILES / "backslash_quotes.csv") == [
        ("ann", "bob", march(1, 9), []),
        ("bob", "cy", march(1, 10), []),
    ]


def test_the_name_of_a_zone_gives_its_offset():
    assert rows_of(FILES / "zone_name_no_offset.csv") == [
        ("ann", "bob", march(1, 7), ["a", "b"]),
        ("bob", "cy", march(1, 8), ["a"]),
    ]


def test_a_client_program_is_not_the_author_of_a_tweet():
    rows = rows_of(FILES / "tweets.jsonl", target="in_reply_to_screen_name")
    assert [row[:2] for row in rows] == [("ann", "bob"), ("bob", "cy"), ("cy", "ann")]


def test_a_command_says_the_columns_the_unit_and_the_span(capsys):
    path = FILES / "step_times.csv"
    assert main(["load", str(path), "--dry-run", "--time-format", "days"]) == 0
    assert capsys.readouterr().err.splitlines() == [
        f"Read 6 interactions from {path}, 1970-01-02 00:00 to 1970-05-30 00:00 UTC.",
        "  source = column 1 (sourceNodeId); target = column 2 (targetNodeId); "
        "time = column 4 (time): days counted from 0; labels = none",
    ]


def test_small_times_are_said_to_be_seconds_with_the_flag_for_days(capsys):
    assert main(["load", str(FILES / "step_times.csv"), "--dry-run"]) == 0
    said = capsys.readouterr().err
    assert "time = column 4 (time): seconds counted from 0" in said
    assert "give --time-format days, hours or minutes" in said


def test_a_question_ends_with_whole_commands_that_settle_it(capsys):
    Path("mail.csv").write_text("from,to,Posted On,Seen On\na,b,2024-03-01,2024-03-02\n")
    assert main(["load", "mail.csv", "--dry-run"]) == 2
    commands = [shlex.split(line) for line in capsys.readouterr().err.splitlines()[2::2]]
    assert [command[1:] for command in commands] == [
        ["load", "mail.csv", "--dry-run", "--time", name] for name in ("Posted On", "Seen On")
    ]
    assert main(commands[1][1:]) == 0
    assert "2024-03-02 00:00 to" in capsys.readouterr().err
    assert refusal("mail.csv").endswith("time='Seen On'")
