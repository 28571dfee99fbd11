"""The one Neo4j that the tests share, and how Java is set up for it and for short-lived ones."""

import sys
from contextlib import ExitStack
from pathlib import Path
from unittest import mock

import neo4j

from cotiles.localdb.process import Extras
from cotiles.localdb.server import local_server, stop
from cotiles.settings.localdb import LocalSettings
from cotiles.settings.sources import load

# Most of a test's time in Neo4j goes into planning queries, so plans are kept.
KEEP_PLANS = {
    "dbms.cypher.min_replan_interval": "1h",
    "server.memory.query_cache.per_db_cache_num_entries": "4000",
    "internal.cypher.use_parameter_size": "false",
}
# One test is over before Java's optimising compiler would pay for itself. The whole suite is not.
SHORT_LIVED = Extras(
    configuration=KEEP_PLANS,
    java_options=("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Xmn512m", "-Xverify:none"),
)
LONG_LIVED = Extras(
    configuration=KEEP_PLANS,
    java_options=("-XX:+UseParallelGC", "-Xmn512m", "-Xverify:none"),
)


class SessionServer:
    """Starts when it is first needed. A test that starts its own Neo4j stops this one first."""

    def __init__(self, home):
        self.home = Path(home)
        self._settings = load(LocalSettings, home=home, local_page_cache="256m")
        self._running = ExitStack()
        self._address = None

    def address(self):
        if self._address is None:
            with _in_our_session():
                server = local_server(self._settings, LONG_LIVED)
                self._address = self._running.enter_context(server)
        return self._address

    def stop(self):
        self._address = None
        self._running.close()

    def make_way(self):
        """Stop the server even if a developer keeps it up between runs."""
        self.stop()
        stop(self._settings)


def connect(address):
    return neo4j.GraphDatabase.driver(address.uri, auth=(address.username, address.password))


def _in_our_session():
    """Linux shares the cores evenly among sessions, so a low priority counts only within one."""
    if sys.platform != "linux":
        return ExitStack()
    return mock.patch("cotiles.localdb.process.detached", lambda: {"process_group": 0})
