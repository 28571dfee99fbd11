"""Whatever an application calls its things, no sequence of our commands touches or shows them.

Set OWNERSHIP_SEEDS=50 to try more sequences than the suite has time for.
"""

import json
import os
import random
import tomllib
from functools import partial
from pathlib import Path

import pytest

from cotiles.analyses.registry import METHODS
from cotiles.store.names import FEATURES
from tests.released.rows import FLAGS, LATER_ROWS, ROWS
from tests.store.application import ACTOR_PROPERTIES, Application
from tests.store.graphs import assert_analyzed, create, cypher
from tests.store.shown import ACTOR, differences, shown

SEEDS = range(int(os.environ.get("OWNERSHIP_SEEDS", "1")))
COMMANDS = [
    ("run", *FLAGS),
    ("job", "expire"),
    ("job", "propagate"),
    ("job", "score"),
    ("rebuild", *FLAGS),
    ("migrate",),
    ("uninstall", "--dry-run"),
]
COMMANDS_BY_FEATURE = {
    "forecast": [("forecast",), ("job", "forecast")],
    "scan": [("scan", "--write"), ("job", "scan")],
    "anomalies": [("anomalies", "--write", "--deviations", 1), ("job", "anomalies")],
    "circles": [("circles", "--write"), ("circles", "--write", "--ego", ACTOR), ("job", "circles")],
    "active": [("active", ACTOR, "--write", "--about", "a,b,c"), ("job", "active")],
}


class Visit:
    """Our stay in an application's graph. After every command, its part must be unchanged."""

    def __init__(self, driver, cli, seed):
        self.application = Application(driver, seed)
        self._random = random.Random(seed)
        self.prefix = ""
        self._driver, self._cli = driver, cli
        self._rows_to_come = list(LATER_ROWS)
        # An actor's property cannot carry a mark, so the application takes an unused feature's.
        self._unused_feature = ("forecast", "scan", "circles")[seed // 2 % 3]
        self._taken_keys = FEATURES[self._unused_feature].actor_properties

    def command(self, *arguments, code=0):
        outcome = self._cli(*arguments)
        assert outcome.code == code, (arguments, outcome.err)
        self.application.assert_unchanged(arguments)
        return outcome.out

    def let_application_write(self):
        self.application.write()
        self.application.write_to_actors(self._taken_keys)

    def install_after_the_application(self):
        self._taken_keys = ACTOR_PROPERTIES
        self.let_application_write()
        self.command("run", *FLAGS, code=2)
        self.command("init")
        self.prefix = tomllib.loads(Path("cotiles.toml").read_text())["prefix"]
        self.command("run", *FLAGS)

    def take_every_step_in_random_order(self):
        commands = list(COMMANDS)
        for feature in sorted(METHODS.keys() - {self._unused_feature}):
            commands += COMMANDS_BY_FEATURE[feature]
        steps = [partial(self.command, *arguments) for arguments in commands]
        steps += [self._reinstall, self._load_and_unload, self._load_and_forget]
        steps += [self.let_application_write, self._add_rows] * 3
        self._random.shuffle(steps)
        for step in steps:
            step()

    def uninstall(self):
        self.command("uninstall")
        assert self.application.leftovers() == []

    def catch_up(self):
        create(self._driver, self._rows_to_come)
        self.command("run")

    def _add_rows(self):
        """Rows from anywhere in the rest of the stream, so that later ones arrive late."""
        self._random.shuffle(self._rows_to_come)
        create(self._driver, self._rows_to_come[:20])
        del self._rows_to_come[:20]
        self.command(*self._random.choice([("run",), ("job", "propagate")]))

    def _reinstall(self):
        self.uninstall()
        if not self.prefix:  # A first run is refused where the application has our labels.
            self.command("run", *FLAGS, code=2)
            self.application.withdraw()
        self.command("run", *FLAGS)
        self.let_application_write()

    def _load(self, source, target):
        file = Path(f"{source}.csv")
        file.write_text(f"source,target,timestamp,labels\n{source},{target},2024-01-09,a\n")
        self.command("run", file)

    def _load_and_unload(self):
        self._load("visitor", "host")
        self.let_application_write()
        *_, latest = json.loads(self.command("unload", "--format", "json"))
        self.command("unload", latest["load"], "--yes")

    def _load_and_forget(self):
        """The application leaves these actors alone, since their relationships go with them."""
        self._load("leaver", "stayer")
        self.command("forget", "leaver", "stayer", "--yes")


@pytest.mark.parametrize("seed", SEEDS)
def test_the_applications_part_is_never_changed_refused_or_shown(bare_database, cli, seed):
    visit = Visit(bare_database, cli, seed)
    create(bare_database, ROWS)
    if seed % 3 != 1:
        visit.application.define_schema()
    if seed % 4 == 3:
        visit.install_after_the_application()
    else:
        visit.command("run", *FLAGS)
    visit.let_application_write()
    visit.application.define_schema()

    visit.take_every_step_in_random_order()
    visit.catch_up()

    visit.let_application_write()
    beside_it = shown(cli)
    visit.application.withdraw()
    assert differences(beside_it, shown(cli)) == {}
    actors = [row["id"] for row in cypher(bare_database, "MATCH (a:Actor) RETURN a.id AS id")]
    assert_analyzed(bare_database, ROWS + LATER_ROWS, prefix=visit.prefix, idle=actors)

    visit.let_application_write()
    visit.uninstall()
