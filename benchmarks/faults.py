"""Faults and edits under writers that commit out of order; the end must equal analyze.

Two services run throughout, so each fault hits the one that holds the lease. An edit is made just
before a fault, which therefore often strikes while the service is mending the results.
"""

import argparse
import json
import random
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from dataclasses import dataclass
from itertools import cycle, islice
from pathlib import Path

import psutil

from benchmarks.service import application
from benchmarks.service.comparison import differences, under_the_ids_of, within_kept_history
from benchmarks.service.edits import EDITS, Editor
from benchmarks.service.instance import Instance, environment_for, wait_for
from cotiles.display.terminal import print_table
from cotiles.localdb.process import Extras, running
from cotiles.localdb.server import home_of, local_server
from cotiles.settings.localdb import LocalSettings
from cotiles.settings.processing import ProcessingSettings
from cotiles.settings.sources import load
from cotiles.stream.interactions import Interaction
from cotiles.stream.time import DAY
from cotiles.synthetic.generator import generate
from cotiles.synthetic.plan import Plan
from tests.store.graphs import analyzed, results

MODEL = {"ttl": "60d", "window": "30d", "start": "2024-01-01"}
HISTORY = 6
SERVICE = {
    **MODEL,
    **{f"{job}_schedule": "100ms" for job in ("expire", "propagate", "score", "verify")},
    "derive_schedule": "100ms",
    "clock": "event",
    "lease": "2s",
    "history": HISTORY,
}
WRITERS = 3
BATCH = 25
TURN_SECONDS = 2
LATEST = 45 * DAY
"""How far behind its time a batch may commit: more than a window, and within the history."""


@dataclass(frozen=True)
class Ordeal:
    kills: int = 50
    restarts: int = 5
    pauses: int = 3
    loans: int = 4
    """Commands that borrow the lease, of which every second one is killed."""
    edits: int = 18
    actors: int = 600
    windows: int = 24
    seed: int = 0
    patterns: int = 0
    """With 1, the application writes event nodes, and a pattern derives the interactions."""


@dataclass(frozen=True)
class Verdict:
    interactions: int
    replays: int
    replays_for_the_last_commit: int
    """The last commit is late for certain, so this is at least 1."""
    compared: int
    """Nodes and relationships."""
    differences: list[str]
    exit_codes: list[int]


class Deployment:
    """A Neo4j, an application's connection to it, and two services."""

    def __init__(
        self, stack: ExitStack, home: Path, extras: Extras | None, *, as_events: bool
    ) -> None:
        self.as_events = as_events
        self._stack, self._settings, self._extras = stack, load(LocalSettings, home=home), extras
        self._server = stack.enter_context(ExitStack())
        self.address = self._server.enter_context(local_server(self._settings, extras))
        self.driver = stack.enter_context(application.connect(self.address))
        application.constrain(self.driver)
        self.ever: list[Instance] = []
        self.services = [self._deploy(), self._deploy()]

    def active(self) -> Instance:
        def only_active() -> Instance | None:
            found = [service for service in self.services if service.role == "active"]
            return found[0] if len(found) == 1 else None

        return wait_for(only_active, "one service to be active")

    def kill(self) -> None:
        victim = self.active()
        victim.kill()
        self.services = [other for other in self.services if other is not victim] + [self._deploy()]

    def pause(self) -> None:
        """Until the other has taken over and written, so that the sleeper's state is stale."""
        sleeper = self.active()
        [heir] = (service for service in self.services if service is not sleeper)
        sleeper.process.send_signal(signal.SIGSTOP)
        wait_for(lambda: heir.role == "active", "the standby to take over")
        heir.await_run("score")
        sleeper.process.send_signal(signal.SIGCONT)

    def restart(self) -> None:
        """Neo4j is killed too, so it has to recover."""
        # A service that cannot connect at its start exits, and here nothing would start it again.
        self._await_services()
        java = psutil.Process(running(home_of(self._settings)).pid)
        java.kill()
        java.wait()
        self._server.close()
        if self._server.enter_context(local_server(self._settings, self._extras)) != self.address:
            raise RuntimeError("Another program took Neo4j's port. Run the benchmark again.")

    def lend(self) -> None:
        """A command works beside the services."""
        with self._command() as command:
            if command.wait():
                raise RuntimeError(f"A command beside the service ended with {command.returncode}.")

    def lend_and_kill(self) -> None:
        """A command is killed as soon as a service says that it has lent it the lease."""

        def has_borrowed() -> bool:
            is_lent = any(service.role == "lending" for service in self.services)
            return is_lent or command.poll() is not None

        with self._command() as command:
            try:
                wait_for(has_borrowed, "the command to borrow the lease")
            finally:
                command.kill()

    def stop_standby(self) -> int:
        """Leave one service, which then keeps the lease however slow the machine is."""
        self._await_services()
        writer = self.active()
        [standby] = (service for service in self.services if service is not writer)
        self.services = [writer]
        return standby.stop()

    def await_derivation(self, interactions: int) -> None:
        """Wait until a whole comparison of the events that began after this call has ended."""
        # A pass reads each row twice, one may be under way, and each wait is for a whole step.
        steps = 2 + 4 * interactions // ProcessingSettings().verify_rows
        for _ in range(steps if self.as_events else 0):
            self.active().await_run("derive")

    def settle(self) -> None:
        """Wait until a whole check that began after this call has ended, and then a scoring."""
        writer = self.active()

        def verified() -> float:
            time.sleep(0.1)
            return writer.metric("cotiles_verified_timestamp_seconds")

        for _ in range(2):
            last = verified()
            wait_for(lambda last=last: verified() > last, "the history to be verified", 600)
        writer.await_run("score")

    def _command(self) -> subprocess.Popen:
        return subprocess.Popen(
            [sys.executable, "-m", "cotiles", "job", "score", "--clock", "event"],
            env=environment_for(self.address),
            cwd=self._settings.home,
            stdout=subprocess.DEVNULL,
        )

    def _await_services(self) -> None:
        wait_for(lambda: all(service.role for service in self.services), "the services to start")

    def _deploy(self) -> Instance:
        patterns = json.dumps([application.PATTERN] if self.as_events else [])
        service = Instance(self.address, **SERVICE, patterns=patterns)
        self.ever.append(self._stack.enter_context(service))
        return self.ever[-1]


def endure(ordeal: Ordeal, home: Path, extras: Extras | None = None) -> Verdict:
    """Put a deployment through the ordeal, and compare what its graph holds with `analyze`.

    Args:
        ordeal: The faults and the stream.
        home: The folder of a local Neo4j that is empty, or new. That server gets killed.
        extras: What the server is started with.
    """
    chance = random.Random(ordeal.seed)
    rows = _stream(ordeal)
    held_back = rows[-3 * BATCH : -2 * BATCH]
    del rows[-3 * BATCH : -2 * BATCH]
    batches = list(enumerate(_out_of_order(rows, chance)))
    faults = _faults(ordeal, chance)
    edits = [(chance.randrange(len(faults)), edit) for edit in islice(cycle(EDITS), ordeal.edits)]
    with ExitStack() as stack:
        deployment = Deployment(stack, home, extras, as_events=bool(ordeal.patterns))
        editor = Editor(deployment.address, deployment.driver, chance)
        for turn, fault in enumerate(faults):
            first, end = (len(batches) * each // len(faults) for each in (turn, turn + 1))
            _write_through(fault, deployment, batches[first:end], chance)
            editor.note([row for _, batch in batches[first:end] for row in batch])
            for edit in (edit for when, edit in edits if when == turn):
                edit(editor)
        exit_codes = [deployment.stop_standby()]
        deployment.await_derivation(len(rows))
        deployment.settle()

        writer = deployment.active()
        logged = len(writer.log)
        application.write_once(
            deployment.driver, len(batches), held_back, as_events=deployment.as_events
        )
        editor.note(held_back)
        deployment.await_derivation(0)
        writer.await_run("score")
        exit_codes.append(writer.stop())
        found = results(deployment.driver)

    wanted = analyzed(editor.rows, HISTORY, MODEL, idle=editor.actors)
    if editor.has_outdated_past:
        found, wanted = within_kept_history(found), within_kept_history(wanted)
    if ordeal.edits:
        wanted = under_the_ids_of(found, wanted)
    return Verdict(
        interactions=len(editor.rows),
        replays=sum(_replays(service.log) for service in deployment.ever),
        replays_for_the_last_commit=_replays(writer.log[logged:]),
        compared=sum(map(len, wanted.values())),
        differences=differences(found, wanted),
        exit_codes=exit_codes,
    )


def _faults(ordeal: Ordeal, chance: random.Random) -> list[Callable[[Deployment], None]]:
    faults = [Deployment.kill] * ordeal.kills + [Deployment.pause] * ordeal.pauses
    faults += [Deployment.restart] * ordeal.restarts
    faults += islice(cycle([Deployment.lend_and_kill, Deployment.lend]), ordeal.loans)
    chance.shuffle(faults)
    return faults


def _replays(log: list[dict]) -> int:
    return sum(entry.get("replays", 0) for entry in log)


def _write_through(
    fault: Callable[[Deployment], None],
    deployment: Deployment,
    batches: list[tuple[int, list[Interaction]]],
    chance: random.Random,
) -> None:
    """The fault strikes at a random moment of the time that the writers take."""

    def commit(numbered: tuple[int, list[Interaction]], delay: float) -> None:
        time.sleep(delay)
        application.write_once(deployment.driver, *numbered, as_events=deployment.as_events)

    deployment.active()
    delays = [chance.uniform(0, 2 * TURN_SECONDS * WRITERS / len(batches)) for _ in batches]
    with ThreadPoolExecutor(WRITERS) as writers:
        commits = writers.map(commit, batches, delays)
        time.sleep(chance.uniform(0, TURN_SECONDS))
        fault(deployment)
        list(commits)


def _stream(ordeal: Ordeal) -> list[Interaction]:
    shape = {"group_sizes": (8, 25), "drift": 0.05, "merges": 2, "splits": 2}
    plan = Plan(actors=ordeal.actors, windows=ordeal.windows, seed=ordeal.seed, **shape)
    return [row._replace(time=row.time // 1000 * 1000) for row in generate(plan).interactions]


def _out_of_order(rows: list[Interaction], chance: random.Random) -> list[list[Interaction]]:
    """Concurrent writers shuffle neighbouring batches, and one in ten is held back for long."""
    batches = [rows[first : first + BATCH] for first in range(0, len(rows), BATCH)]
    return sorted(
        batches,
        key=lambda batch: batch[0].time + (chance.random() < 0.1) * chance.random() * LATEST,
    )


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    for name, default in vars(Ordeal()).items():
        parser.add_argument(f"--{name}", type=int, default=default)
    ordeal = Ordeal(**vars(parser.parse_args()))
    with tempfile.TemporaryDirectory() as home:
        verdict = endure(ordeal, Path(home))
    print_table([vars(ordeal) | vars(verdict) | {"differences": len(verdict.differences)}])
    print(*verdict.differences[:20], sep="\n")
    return int(bool(verdict.differences) or any(verdict.exit_codes))


if __name__ == "__main__":
    sys.exit(main())
