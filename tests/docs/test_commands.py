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
FILE_NAME = re.compile(r"Save this as\s+`([^`]+)`")
BLOCK = re.compile(r"(.*?)^```(\w+)\n(.*?)^```$", re.DOTALL | re.MULTILINE)


class PageFollower:
    """Does what a page says, in the present folder."""

    def __init__(self, cli, driver):
        self._cli = cli
        self._driver = driver
        self.service = None

    def follow(self, page):
        for prose, language, code in BLOCK.findall((ROOT / page).read_text(encoding="utf-8")):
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
