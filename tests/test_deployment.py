"""What can be checked of the container files without a Docker engine."""

import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
import yaml

ROOT = Path(__file__).parent.parent


def test_the_compose_file_follows_the_compose_specification():
    check = [sys.executable, "-m", "check_jsonschema", "--builtin-schema", "vendor.compose-spec"]
    ran = subprocess.run([*check, ROOT / "docker-compose.yml"], capture_output=True, text=True)
    assert ran.returncode == 0, ran.stdout


def test_the_image_is_given_every_folder_that_the_wheel_is_built_from():
    wheel = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["hatch"]["build"]
    wheel = wheel["targets"]["wheel"]
    for folder in {Path(path).parts[0] for path in [*wheel["packages"], *wheel["force-include"]]}:
        assert f"COPY {folder} /source/{folder}\n" in (ROOT / "Dockerfile").read_text()
        assert f"!{folder}\n" in (ROOT / ".dockerignore").read_text()
    for name in ("Dockerfile", ".dockerignore"):
        assert "hatch_build.py" in (ROOT / name).read_text()


@pytest.mark.parametrize("password", ["with/a/slash", "ends-in/true", "-a 'b' \"$c\" `d` *"])
def test_any_password_reaches_the_programs_of_the_neo4j_container_whole(password, tmp_path):
    """Runs the compose file's own commands, with programs that print what they are given."""
    neo4j = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]["neo4j"]
    programs = {
        "neo4j-admin": 'printf "%s\\n" "$@"',
        "entry-point": 'echo "start $1"',
        "cypher-shell": 'printf "%s\\n" "$NEO4J_PASSWORD"',
    }
    for name, script in programs.items():
        (tmp_path / name).write_text(f"#!/bin/sh\n{script}\n")
        (tmp_path / name).chmod(0o755)
    (variable,) = (name for name, value in neo4j["environment"].items() if "PASSWORD" in value)
    assert not variable.startswith("NEO4J_")

    def run(*command):
        script = command[-1].replace("$$", "$")
        script = script.replace("/startup/docker-entrypoint.sh", "entry-point")
        environment = {variable: password, "PATH": f"{tmp_path}:/usr/bin:/bin"}
        ran = subprocess.run([*command[:-1], script], env=environment, capture_output=True)
        return ran.stdout.decode().splitlines()

    assert run(*neo4j["command"]) == ["dbms", "set-initial-password", "--", password, "start neo4j"]
    assert run("sh", "-c", neo4j["healthcheck"]["test"][1]) == [password]
