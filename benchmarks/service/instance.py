"""`cotiles serve` as a child process, seen as its operator sees it: by its log and over HTTP."""

import json
import os
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Iterable
from typing import Any, Self, TypeVar
from urllib.request import ProxyHandler, build_opener

from prometheus_client.parser import text_string_to_metric_families

from cotiles.localdb.server import Address

Found = TypeVar("Found")


def wait_for(look: Callable[[], Found | None], what: str, seconds: float = 180) -> Found:
    deadline = time.monotonic() + seconds
    while not (found := look()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"Waited {seconds} s for {what}.")
        time.sleep(0.02)
    return found


def environment_for(address: Address) -> dict[str, str]:
    """The environment of a command that reaches this Neo4j and has no settings of the developer."""
    inherited = {k: v for k, v in os.environ.items() if not k.startswith(("COTILES", "NEO4J"))}
    return inherited | address.environment


class Instance:
    """Takes settings by their keys, and none from the environment or a file."""

    def __init__(self, address: Address, **settings: object) -> None:
        given = {f"COTILES_{key.upper()}": str(value) for key, value in settings.items()}
        self._folder = tempfile.TemporaryDirectory()
        self.process = subprocess.Popen(
            [sys.executable, "-m", "cotiles", "serve", "--port", "0"],
            env=environment_for(address) | given,
            cwd=self._folder.name,
            stderr=subprocess.PIPE,
            text=True,
        )
        self.log: list[dict[str, Any]] = []
        self._reader = threading.Thread(target=self._read, args=(self.process.stderr,))
        self._reader.start()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *failure: object) -> None:
        self.kill()

    @property
    def role(self) -> str | None:
        return self._latest("role")

    @property
    def url(self) -> str:
        return wait_for(lambda: self._latest("url"), "the service to listen")

    def metric(self, name: str, /, **labels: str) -> float:
        with build_opener(ProxyHandler({})).open(f"{self.url}/metrics") as response:
            families = text_string_to_metric_families(response.read().decode())
        samples = (sample for family in families for sample in family.samples)
        return sum(s.value for s in samples if (s.name, s.labels) == (name, labels))

    def await_run(self, job: str) -> None:
        """Return after a successful run of the job that began after this call."""

        def successes() -> float:
            return self.metric("cotiles_job_runs_total", name=job, result="success")

        wanted = successes() + 2
        wait_for(lambda: successes() >= wanted or time.sleep(0.1), f"{job} to run")

    def stop(self) -> int:
        """SIGTERM. Returns the exit code."""
        self.process.terminate()
        self.process.wait(timeout=120)
        self._reader.join()
        return self.process.returncode

    def kill(self) -> None:
        self.process.kill()
        self._reader.join()
        with self.process, self._folder:
            pass

    def _latest(self, field: str) -> Any:
        if self.process.poll() is not None:
            self._reader.join()
            raise RuntimeError(f"The service ended with {self.process.returncode}: {self.log[-5:]}")
        return next((entry[field] for entry in reversed(self.log) if field in entry), None)

    def _read(self, lines: Iterable[str]) -> None:
        for line in lines:
            self.log.append(json.loads(line) if line.startswith("{") else {"text": line})
