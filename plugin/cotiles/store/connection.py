"""Reaches a database, runs queries in it, and turns the driver's failures into clear ones."""

import logging
import random
import re
import time
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from typing import Any

import neo4j
from neo4j import exceptions

from cotiles.errors import CotilesError, InputError
from cotiles.settings.connection import ConnectionSettings

_RETRY_SECONDS = 10
_OLDEST_SERVER = (5, 26)
_CREDENTIALS_IN_URI = re.compile(r"(?<=//).*@")
# Neo4j raises these before it begins to commit, so nothing of the transaction was written.
_RAISED_BEFORE_COMMIT = frozenset(
    {
        "Neo.ClientError.General.ForbiddenOnReadOnlyDatabase",
        "Neo.TransientError.Transaction.ConstraintsChanged",
        "Neo.TransientError.Transaction.DeadlockDetected",
        "Neo.TransientError.Transaction.LockAcquisitionTimeout",
        "Neo.TransientError.Transaction.Outdated",
    }
)

# The driver logs each retry and each notice. What matters of them arrives as our own errors.
logging.getLogger("neo4j").addHandler(logging.NullHandler())


class DatabaseError(CotilesError):
    """Neo4j refused or failed. `code` is its status code, or empty if it never answered."""

    def __init__(self, message: str, code: str = "") -> None:
        super().__init__(message)
        self.code = code


class Database:
    """One database. Safe to share between threads, and every query sees the writes before it."""

    def __init__(self, driver: neo4j.Driver, name: str | None, place: str) -> None:
        self.driver, self.name, self.place = driver, name, place

    def session(self, *, write: bool = False, **options: Any) -> neo4j.Session:
        return self.driver.session(
            database=self.name,
            default_access_mode=neo4j.WRITE_ACCESS if write else neo4j.READ_ACCESS,
            bookmark_manager=self.driver.execute_query_bookmark_manager,
            notifications_min_severity=neo4j.NotificationMinimumSeverity.OFF,
            **options,
        )

    def read(self, query: str, parameters: Mapping[str, Any] | None = None) -> list[dict[str, Any]]:
        """In one round trip, where the driver's own retrying transaction takes three."""
        return self._run(query, parameters, write=False)

    def write(
        self, query: str, parameters: Mapping[str, Any] | None = None
    ) -> list[dict[str, Any]]:
        """Run one statement as a transaction of its own.

        The server commits it without waiting for us, so a process that is paused holds no lock.
        It is tried again only after an error that proves that nothing was written, such as a
        deadlock. After a lost connection or a change of leader nobody knows, and the next run
        finds out from the graph.
        """
        return self._run(query, parameters, write=True)

    @contextmanager
    def explaining_failures(self) -> Iterator[None]:
        try:
            yield
        except exceptions.Neo4jError as error:
            raise DatabaseError(self._explain_refusal(error), error.code or "") from error
        except exceptions.DriverError as error:
            raise DatabaseError(self._explain_silence(error)) from error

    def _run(
        self, query: str, parameters: Mapping[str, Any] | None, *, write: bool
    ) -> list[dict[str, Any]]:
        deadline, pause = time.monotonic() + _RETRY_SECONDS, 0.02
        with self.explaining_failures():
            while True:
                try:
                    with self.session(write=write, fetch_size=-1) as session:
                        return _rows(session.run(query, dict(parameters or {})))
                except (exceptions.Neo4jError, exceptions.DriverError) as error:
                    # The driver's own verdict does not hold for a write that commits by itself.
                    may_repeat = _wrote_nothing(error) if write else error.is_retryable()
                    if not may_repeat or time.monotonic() > deadline:
                        raise
                time.sleep(pause * random.uniform(0.5, 1.5))
                pause *= 2

    def _explain_refusal(self, error: exceptions.Neo4jError) -> str:
        match (error.code or "").rpartition(".")[2]:
            case "Unauthorized" | "CredentialsExpired" | "AuthenticationRateLimit":
                return (
                    f"{self.place} refused the login: {error.message} "
                    "Check NEO4J_USERNAME and NEO4J_PASSWORD."
                )
            case "DatabaseNotFound":
                return f"{self.place} has no database {self.name!r}. Check NEO4J_DATABASE."
            case "Forbidden":
                return f"{self.place}: {error.message} Grant it, or log in as another user."
        return f"{self.place}: {error.message}"

    def _explain_silence(self, error: exceptions.DriverError) -> str:
        if "CERTIFICATE_VERIFY_FAILED" in _causes(error):
            return (
                f"Cannot trust the certificate of {self.place}. Name its authority in "
                "SSL_CERT_FILE, or accept a self-signed one with +ssc in place of +s in NEO4J_URI."
            )
        return (
            f"Cannot reach {self.place}: {str(error).splitlines()[0].rstrip('.:')}. Check that it "
            "is running, and the host, the Bolt port and the +s for TLS in NEO4J_URI."
        )


@contextmanager
def open_database(settings: ConnectionSettings, driver: Any = None) -> Iterator[Database]:
    """Use the user's driver or py2neo graph, else the URI, else the managed local server."""
    with ExitStack() as stack:
        if driver is None or _is_py2neo(driver):
            if driver is not None:
                settings = _settings_of_py2neo(driver, settings)
            elif not settings.uri:
                settings = stack.enter_context(_managed_server(settings))
            driver = stack.enter_context(_driver(settings))
            place = f"Neo4j at {settings.uri}"
        elif isinstance(driver, neo4j.Driver):
            place = "Neo4j"
        else:
            raise InputError(
                f"driver: expected a neo4j.Driver or a py2neo.Graph, not {type(driver).__name__}."
            )
        database = Database(driver, settings.database, place)
        _check_server(database)
        yield database


def _driver(settings: ConnectionSettings) -> neo4j.Driver:
    uri, password = str(settings.uri), settings.password
    if _CREDENTIALS_IN_URI.search(uri):
        raise InputError("NEO4J_URI holds a login. Move it to NEO4J_USERNAME and NEO4J_PASSWORD.")
    if uri.startswith(("neo4j", "bolt")):  # The driver's HTTP is a preview that needs an extra.
        with suppress(exceptions.ConfigurationError, ValueError):
            return neo4j.GraphDatabase.driver(
                uri,
                auth=(settings.username, password.get_secret_value()) if password else None,
                connection_timeout=10,
                liveness_check_timeout=5,
                max_transaction_retry_time=_RETRY_SECONDS,
                telemetry_disabled=True,
            )
    raise InputError(
        f"NEO4J_URI: {uri!r} is not a Bolt address. "
        "Write it as neo4j://host:7687, neo4j+s://host or bolt://host:7687."
    )


def _check_server(database: Database) -> None:
    """Fail at once, with no retries, if the server is not there or cannot run our queries."""
    # The usual session turns notifications off, which the driver refuses to ask of an old server.
    session = database.driver.session(database=database.name, default_access_mode=neo4j.READ_ACCESS)
    with database.explaining_failures(), session:
        agent = session.run("RETURN 1").consume().server.agent
    version = tuple(map(int, re.findall(r"\d+", agent)[1:3]))
    if version and version < _OLDEST_SERVER:
        raise DatabaseError(
            f"{database.place} is too old: it is {agent}. Upgrade it to 5.26 or later."
        )


def _wrote_nothing(error: Exception) -> bool:
    return isinstance(error, exceptions.Neo4jError) and error.code in _RAISED_BEFORE_COMMIT


@contextmanager
def _managed_server(settings: ConnectionSettings) -> Iterator[ConnectionSettings]:
    from cotiles.localdb.server import local_server

    with local_server() as address:
        yield ConnectionSettings.model_validate(
            {"uri": address.uri, "username": address.username, "password": address.password}
            | {"database": settings.database}
        )


def _is_py2neo(graph: object) -> bool:
    return any(kind.__module__.startswith("py2neo") for kind in type(graph).__mro__)


def _settings_of_py2neo(graph: Any, settings: ConnectionSettings) -> ConnectionSettings:
    """py2neo is at its end of life, so only its address and its login are used."""
    profile = graph.service.profile
    if profile.protocol != "bolt":
        raise InputError("driver: this py2neo Graph uses HTTP. Open it with a bolt:// address.")
    tls = ("+s" if profile.verify else "+ssc") if profile.secure else ""
    return ConnectionSettings(
        uri=f"{'neo4j' if profile.routing else 'bolt'}{tls}://{profile.address}",
        username=profile.user,
        password=profile.password,
        database=graph.name or settings.database,
    )


def _rows(result: neo4j.Result) -> list[dict[str, Any]]:
    keys = result.keys()
    return [dict(zip(keys, record, strict=True)) for record in result]


def _causes(error: BaseException | None) -> str:
    if error is None:
        return ""
    members = error.exceptions if isinstance(error, BaseExceptionGroup) else ()
    return " ".join([str(error), *map(_causes, members), _causes(error.__cause__)])
