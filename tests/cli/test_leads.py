"""Each notice of the summary appears when it should, and its command runs and helps."""

import shlex
from datetime import date, timedelta
from itertools import combinations
from pathlib import Path

import pytest

FIRST_DAY = date(2024, 1, 1)
SHORT = ("--ttl", "4d", "--window", "2d")


def teams(days, count=6):
    return [
        (f"{one}{team}", f"{other}{team}", day)
        for day in days
        for team in range(count)
        for one, other in combinations("abc", 2)
    ]


def write(rows):
    lines = [f"{one},{other},{FIRST_DAY + timedelta(days=day)}\n" for one, other, day in rows]
    Path("my mail.csv").write_text("source,target,timestamp\n" + "".join(lines))
    return "my mail.csv"


def command_after(words, out):
    lines = out[out.index(words) :].splitlines()
    return shlex.split(next(line for line in lines if line.startswith("  ")))[1:]


@pytest.fixture
def analyze(cli):
    def run(rows, *flags):
        code, out, _ = cli("analyze", write(rows), "--out", "out", *flags)
        assert code == 0
        return out

    return run


def test_a_sound_result_gets_no_notice(analyze):
    assert "cotiles analyze" not in analyze(teams(range(20)), *SHORT)


def test_a_thin_last_window_gives_way_to_the_busiest(cli, analyze):
    rows = teams(range(20)) + teams([8, 9], count=9) + [("a0", "b0", day) for day in range(20, 26)]
    out = analyze([*rows, *teams([6])], *SHORT, "--alpha", "1")
    assert "2 active actors and no community" in out
    assert "As of 2024-01-10 23:59 UTC, under a ttl of 4d:\n27 active actors" in out
    assert "thin, with 4 live interactions where 72 are usual" in out
    command = command_after("The last window is thin", out)
    assert command[-2:] == ["--at", "2024-01-10"]
    assert "--alpha" in command
    again = cli(*command).out
    assert "27 active actors, 27 of them in 9 communities" in again
    assert "thin" not in again


def test_early_strays_lead_to_a_later_start(cli, analyze):
    out = analyze([*teams(range(20)), ("a0", "b0", -60)], *SHORT)
    assert "1 interaction from 2023-11-02" in out
    assert "Stray" not in cli(*command_after("Stray dates", out)).out
    assert len(Path("out/windows.csv").read_text().splitlines()) == 1 + 10


def test_late_strays_lead_to_the_true_end(cli, analyze):
    out = analyze([*teams(range(20)), ("a0", "b0", 60)], *SHORT)
    again = cli(*command_after("Stray dates", out)).out
    assert "As of 2024-01-20 23:59 UTC, under a ttl of 4d:\n18 active actors" in again


def test_a_two_sided_graph_leads_to_its_projection(cli, analyze):
    rows = [(f"user{n}", f"book{n // 4}", day) for n in range(12) for day in range(6)]
    out = analyze(rows, *SHORT)
    assert "Warning" not in out
    assert "12 of them in 3 communities" in cli(*command_after("two-sided", out)).out


def test_a_giant_community_leads_to_settings_that_divide_it(cli, analyze):
    links = [(f"n{n:02}", f"n{n + step:02}") for n in range(40) for step in (1, 2)]
    chain = [(*link, day) for link in links for day in (0, 3)]
    out = analyze(chain, *SHORT, "--preset", "paper")
    assert "One community holds 42 of the 42" in out
    assert "One community holds" not in cli(*command_after("One community holds", out)).out


def test_a_giant_under_the_robust_rules_leads_to_a_higher_resolution(cli, analyze):
    everyone = [(f"n{one}", f"n{other}", 0) for one, other in combinations(range(30), 2)]
    command = command_after("One community holds 30", analyze(everyone, "--resolution", "0.25"))
    assert command[command.index("--resolution") + 1] == "0.5"
    assert cli(*command).code == 0


def test_a_poor_ttl_gets_the_exact_flags(cli, analyze):
    rota = [row for turn, row in enumerate(teams(range(42))) if turn % 3 == row[2] % 3]
    out = analyze(rota, "--ttl", "1d", "--window", "1d")
    command = command_after("almost no triangles", out)
    assert command[2:6] == ["--ttl", "3d", "--window", "1d"]
    assert "18 of them in 6 communities" in cli(*command).out


def test_one_window_gets_the_exact_flags(cli, analyze):
    command = command_after("only one window of 30d", analyze(teams(range(20))))
    assert "Warning" not in cli(*command).out


def test_a_graph_that_is_too_thin_is_never_offered_a_shorter_ttl(analyze):
    out = analyze([(f"x{day}", f"y{day}", day) for day in range(20)])
    assert "a longer ttl would add no tie" in out
    assert command_after("only one window", out)[2:4] == ["--ttl", "60d"]


@pytest.mark.parametrize(
    ("at", "message"), [("soon", "is not a time"), ("2023-12-31", "nothing had happened")]
)
def test_a_time_that_cannot_serve_is_refused(cli, at, message):
    code, _, err = cli("analyze", write(teams([0])), "--out", "out", "--at", at)
    assert code == 2
    assert "--at: " in err
    assert message in err


def test_run_notices_the_same_and_its_commands_work(cli, store):
    rows = teams(range(12), 3) + [("a0", "b0", day) for day in (-8, 13, 16)]
    out = cli("run", write(rows), *SHORT).out
    assert "9 of them in 3" in cli(*command_after("The last window is thin", out)).out
    assert command_after("Stray dates", out) == ["rebuild", "--start", "2024-01-01"]
    command = command_after("The last window is thin", cli("run").out)
    assert command[:2] == ["query", "windows"]
    assert cli(*command).code == 0
