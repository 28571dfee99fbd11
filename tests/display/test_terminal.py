import re
import sys

import pytest

from cotiles.display.terminal import Format, print_table, progress, say

HOSTILE = "[bold]:smile:[/nothing]\x1b]0;title\x07"
SPELLED = r"[bold]:smile:[/nothing]\u001b]0;title\u0007"


@pytest.mark.parametrize("form", Format)
def test_markup_and_escape_codes_reach_a_terminal_as_text(form, capsys, monkeypatch):
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    monkeypatch.setenv("COLUMNS", "200")
    print_table([{HOSTILE: HOSTILE}], form)
    out = capsys.readouterr().out
    assert out.count(SPELLED) == 2
    assert "\x07" not in out


def test_a_message_keeps_its_lines_and_loses_its_escape_codes(capsys):
    say(f"first\n{HOSTILE}")
    assert capsys.readouterr().out == f"first\n{SPELLED}\n"


def test_a_piped_table_has_each_row_whole_on_one_line(capsys):
    reason = " ".join(["word"] * 60)
    print_table([{"actor": "ann", "score": 0.12345, "labels": ["a", "b"], "reason": reason}])
    last = capsys.readouterr().out.splitlines()[-1]
    assert last.split() == ["ann", "0.123", "a,", "b", *reason.split()]


def test_progress_is_silent_without_a_terminal(capsys):
    with progress("Loading", 2) as report:
        report(1)
    assert capsys.readouterr() == ("", "")


@pytest.mark.parametrize("width", range(30, 150, 7))
def test_no_word_or_time_is_broken_at_any_width(width, capsys, monkeypatch):
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    monkeypatch.setenv("COLUMNS", str(width))
    row = {"id": "ann@example.org", "at": "2001-10-01T09:30:00+00:00", "liveInteractions": "12345"}
    row |= {"none": "", "reason": "Its contacts are scattered over several communities " * 2}
    print_table([row])
    out = re.sub(r"\x1b\[\d+m", "", capsys.readouterr().out)
    assert set(" ".join(row.values()).split()) <= set(out.split())
    assert "liveInteractions" in out
    assert max(map(len, out.splitlines())) <= width
