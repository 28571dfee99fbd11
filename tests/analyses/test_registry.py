"""One line of registration makes the method in `degree/` known everywhere.

A registration lasts as long as its process, so each scenario runs in a process of its own.
"""

import ast
import inspect
import subprocess
import sys
from pathlib import Path

import pytest

import cotiles
from cotiles.analyses.registry import METHODS

ROOT = Path(__file__).parents[2]
MAIL = "source,target,timestamp\n" + "".join(
    f"{pair},2024-01-01\n" for pair in ("ann,bob", "bob,cy", "cy,ann", "cy,dee")
)


def run_with_the_extra_method(scenario):
    Path("mail.csv").write_text(MAIL)
    program = f"""
import sys
sys.path.insert(0, {str(ROOT)!r})
from cotiles.analyses.registry import register
register("tests.analyses.degree")
from tests.analyses.test_registry import {scenario.__name__} as scenario
scenario()
"""
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def on_files():
    from cotiles.cli import main
    from cotiles_jobs.settings import ScheduleSettings
    from scripts import settings_page

    assert main(["--help"]) == 0
    assert not {"pandas", "numba"} & set(sys.modules)
    assert ScheduleSettings().degree_schedule == "off"
    assert "`--fewest-contacts` | `COTILES_FEWEST_CONTACTS`" in settings_page.render()

    Path("cotiles.toml").write_text("fewest_contacts = 3")
    assert "degree" in cotiles.__all__
    assert cotiles.degree("mail.csv")["actor"].tolist() == ["cy"]
    assert main(["degree", "mail.csv", "--fewest-contacts", "2", "--format", "csv"]) == 0


@pytest.mark.slow
def test_a_registered_method_has_its_command_settings_schedule_and_function():
    printed = run_with_the_extra_method(on_files)
    assert "Count each actor's contacts." in printed
    assert printed.splitlines()[-4:] == ["actor,contacts", "ann,2", "bob,2", "cy,3"]


def on_a_graph():
    from cotiles.cli import main

    with cotiles.connect() as graph:

        def written():
            busiest = graph.query("MATCH (n:x_Busiest) RETURN collect(n.actor) AS found")
            counts = graph.query("MATCH (n:Actor) RETURN count(n.x_contactCount) AS found")
            return list(busiest["found"][0]), counts["found"][0]

        graph.write("mail.csv")
        graph.process()
        assert main(["job", "degree"]) == 0
        assert written() == (["cy"], 4)
        graph.forget("cy")
        assert written()[0] == []
        for command in (["rebuild"], ["uninstall", "--yes"]):
            graph.degree(write=True)
            assert written() == (["ann"], 2)
            assert main(command) == 0
            assert written() == ([], 0)


def test_a_registered_method_has_its_job_graph_method_prefix_and_erasure(database, monkeypatch):
    monkeypatch.setenv("COTILES_PREFIX", "x_")
    run_with_the_extra_method(on_a_graph)


def names_for_type_checkers(owner):
    """The names that the `if TYPE_CHECKING` blocks of a module or a class define."""
    blocks = [
        node for node in ast.walk(ast.parse(inspect.getsource(owner))) if type(node) is ast.If
    ]
    lines = [
        line for each in blocks if ast.unparse(each.test) == "TYPE_CHECKING" for line in each.body
    ]
    return {
        line.targets[0].id if isinstance(line, ast.Assign) else line.names[0].asname
        for line in lines
    }


def test_type_checkers_are_told_of_every_public_name_and_method():
    assert names_for_type_checkers(cotiles) == set(cotiles.__all__)
    assert names_for_type_checkers(cotiles.Graph) == set(METHODS)
