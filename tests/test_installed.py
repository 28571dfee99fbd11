"""The product as a user installs it: outside the checkout, with no extras, Java or Maven."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
from uv import find_uv_bin

ROOT = Path(__file__).parent.parent
TRIANGLE = "source,target,timestamp,labels\nann,bo,1,go\nbo,cy,2,go\ncy,ann,3,go\n"
CORES = "MATCH (a:Actor {communityRole: 'core'}) RETURN a.id AS id ORDER BY id"


def run(*command, **variables):
    ran = subprocess.run(command, env=os.environ | variables, capture_output=True, text=True)
    assert ran.returncode == 0, ran.stderr
    return ran.stdout


def install(requirement, folder):
    """Returns the command `cotiles` of a new environment, which is all that is on its PATH."""
    programs = folder / "an environment" / "bin"
    run(find_uv_bin(), "venv", "--python", sys.executable, programs.parent)
    run(find_uv_bin(), "pip", "install", "--python", programs / "python", requirement)
    alone = {
        "PATH": str(programs),
        "JAVA_HOME": "",
        "PYTHONPATH": "",
        "PYTHONDONTWRITEBYTECODE": "",
    }
    return lambda *arguments: run(programs / "cotiles", *arguments, **alone)


@pytest.fixture(scope="session")
def from_the_wheel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    run(find_uv_bin(), "build", "--out-dir", folder, ROOT)
    return install(*folder.glob("*.whl"), folder)


def cores_after_a_run(cotiles):
    Path("triangle.csv").write_text(TRIANGLE)
    cotiles("run", "triangle.csv")
    return [row["id"] for row in json.loads(cotiles("query", CORES, "--format", "json"))]


def test_the_wheel_runs_the_main_job(from_the_wheel, database):
    assert cores_after_a_run(from_the_wheel) == ["ann", "bo", "cy"]


@pytest.mark.usefixtures("no_other_neo4j")
def test_the_wheel_starts_a_neo4j_itself(from_the_wheel):
    answer = from_the_wheel("query", "CREATE (note:Note) RETURN 1 AS made", "--format", "json")
    assert json.loads(answer) == [{"made": 1}]


@pytest.mark.skipif(not (ROOT / ".git").exists(), reason="the source is not a git checkout")
def test_a_git_url_installs_the_main_job_and_the_jobs(database, tmp_path):
    cotiles = install(f"git+{ROOT.as_uri()}", tmp_path)
    assert cores_after_a_run(cotiles) == ["ann", "bo", "cy"]
    cotiles("job", "score", "--clock", "event")
