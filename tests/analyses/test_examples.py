import re
import shlex
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
PAGE = (ROOT / "docs" / "methods.md").read_text(encoding="utf-8")
EXAMPLES = dict(re.findall(r"```console\n\$ cotiles (.*?)\n(.*?)```", PAGE, re.DOTALL))


def test_each_method_has_a_worked_example():
    assert {line.split()[0] for line in EXAMPLES} == {"circles", "active", "scan", "anomalies"}


@pytest.mark.parametrize("command", EXAMPLES)
def test_a_worked_example_prints_what_the_page_shows(cli, monkeypatch, command):
    monkeypatch.chdir(ROOT)
    code, out, _ = cli(*shlex.split(command))
    shown = map(re.escape, " ".join(EXAMPLES[command].split()).split(" ... "))
    assert code == 0
    assert re.fullmatch(" .* ".join(shown), " ".join(out.split())), out
