"""The code blocks of the tutorial, the README and the Python page, run as a reader would run them.

Installing and the local Neo4j have tests of their own, so the lines for them are left out here.
"""

import doctest
import re
import shlex
import shutil
import subprocess
import sys
import time
from pathlib import Path

import pandas as pd
import pytest

from benchmarks.service.instance import wait_for

ROOT = Path(__file__).parents[2]
SETTING_UP = (
    "make ",
    "python3 -m venv",
    "source ",
    "pip install",
    'eval "$(cotiles db',
    "cotiles db",
)
ENRON_HEADING = "## Real mail, by name and by date"
FILE_NAME = re.compile(r"Save this as\s+`([^`]+)`")
BLOCK = re.compile(r"(.*?)^```(\w+)\n(.*?)^```$", re.DOTALL | re.MULTILINE)


class PageFollower:
    """Does what a page says, in the present folder."""

    def __init__(self, cli, driver):
        self._cli = cli
        self._driver = driver
        self.service = None
        self.outputs = []

    def follow(self, page, *, on_enron=False):
        """The tutorial ends with a part on Enron's mail, which needs that data and a new graph."""
        start, _, end = (ROOT / page).read_text(encoding="utf-8").partition(ENRON_HEADING)
        for prose, language, code in BLOCK.findall(end if on_enron else start):
            if named := FILE_NAME.search(prose):
                Path(named[1]).write_text(code, encoding="utf-8")
            elif language == "sh":
                for line in code.splitlines():
                    self._run_line(line)
            elif language == "console":
                self._compare(*code.removeprefix("$ ").split("\n", 1))
            elif language == "cypher":
                self._driver.execute_query(code)
            else:
                assert language == "python", f"{page} has a block of {language}, which is not run"
                exec(code, {})

    def _run_line(self, line):
        if line.startswith(SETTING_UP):
            return
        match shlex.split(line, comments=True):
            case ["cotiles", "serve", "2>service.log", "&"]:
                command = [sys.executable, "-m", "cotiles", "serve", "--port", "0"]
                with Path("service.log").open("w") as log:
                    self.service = subprocess.Popen(command, stderr=log)
            case ["cotiles", "serve", *flags]:
                # In the foreground it would never return. The tutorial's service is really run.
                assert self._cli("serve", *flags, "--help").code == 0
            case ["kill", "%1", "&&", "wait"]:
                self.service.terminate()
                assert self.service.wait() == 0
            case ["python", script]:
                exec(Path(script).read_text(encoding="utf-8"), {})
            case _:
                self._output_of(line)

    def _output_of(self, line):
        program, *arguments = shlex.split(line, comments=True)
        assert program == "cotiles", f"This test cannot run {line!r}"
        outcome = self._cli(*arguments)
        assert outcome.code == 0, f"{line}\n{outcome.err}"
        self.outputs.append(outcome.out)
        return outcome.out

    def _compare(self, command, shown):
        """`...` in the output that is shown stands for any text."""

        def matches():
            flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
            return doctest.OutputChecker().check_output(shown, self._output_of(command), flags)

        def has_caught_up():
            assert self.service.poll() is None, Path("service.log").read_text()
            time.sleep(0.25)
            return matches()

        if self.service:
            wait_for(has_caught_up, f"the service to give\n{shown}", seconds=90)
        else:
            assert matches(), f"{command} printed:\n{self._output_of(command)}"


@pytest.fixture
def reader(cli, database):
    shutil.copytree(ROOT / "examples", "examples")
    follower = PageFollower(cli, database)
    yield follower
    if follower.service:
        follower.service.kill()
        follower.service.wait()


@pytest.mark.parametrize("page", ["docs/tutorial.md", "README.md", "docs/python.md"])
def test_a_page_can_be_followed_and_leaves_communities_in_the_graph(reader, database, page):
    reader.follow(page)
    assert database.execute_query("MATCH (c:Community {cotiles: true}) RETURN c").records


def test_three_commands_lead_to_enrons_named_communities_and_queue(reader, shared_data):
    folder = shared_data / "enron-topics"
    if not folder.exists():
        pytest.skip(f"{folder} is absent, and `make data` cannot fetch it")
    people = pd.read_csv(shutil.copy(folder / "derived-people.csv", "."))
    topics = pd.read_csv(shutil.copy(folder / "derived-ldc-topics.csv", "."))
    # One mail for each pair in the weeks around the date keeps the load short.
    mail = pd.read_csv(folder / "derived-edges.csv")
    mail = mail[mail["time"].between("2001-10-15", "2001-11-03")]
    mail.drop_duplicates(["from", "to"]).to_csv("derived-edges.csv", index=False)

    reader.follow("docs/tutorial.md", on_enron=True)

    _, communities, queue = reader.outputs
    assert any(name in communities for name in topics["name"])
    assert "attentionScore" in queue
    assert sum(name in queue for name in people["name"].dropna()) >= 5
