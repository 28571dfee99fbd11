"""One writer at a time: a lease in the graph, and a token that fences every write.

The lease only says when another may take over. Safety comes from the token, which each write
checks inside its own transaction, under a lock that a takeover needs too. So a holder that was
paused, or whose clock is wrong, cannot write once another has taken over.
"""

import logging
import os
import socket
import threading
import time
from contextlib import suppress
from datetime import timedelta
from pathlib import Path
from typing import Any, Self
from uuid import uuid4

import psutil

from cotiles.errors import CotilesError
from cotiles.store.connection import DatabaseError
from cotiles.store.locking.fence import Fence
from cotiles.store.store import Store

_POLL_SECONDS = 0.2
_REQUEST_SECONDS = 3
"""How long a request to borrow outlives a command that is killed while it waits."""
_VANISHED = "Neo.ClientError.Statement.EntityNotFound"  # Released while we waited for its lock.

log = logging.getLogger(__name__)


class LeaseHeld(CotilesError):  # noqa: N818
    """Another process is the writer."""


class LeaseLost(CotilesError):  # noqa: N818
    """Another process took over, and this write was not made."""


class Lease(Fence):
    """The right to write, for as long as it is renewed.

    Args:
        store: The model's store.
        name: What the lease is for, such as `model_lease(store)`.
        role: Tells others what to expect: a `service` stays, and anything else ends by itself.
        length: How long a silent holder keeps others waiting.
        needs_no_service: For work that a running service would undo, the words that name it, such
            as "Uninstalling". It is then refused beside a service, where other commands borrow.
    """

    _lends = False

    def __init__(
        self,
        store: Store,
        name: str,
        role: str,
        length: timedelta = timedelta(seconds=15),
        *,
        needs_no_service: str | None = None,
    ) -> None:
        super().__init__(store)
        self._name = name
        self._role = role
        self._needs_no_service = needs_no_service
        self._borrows = role != "service" and needs_no_service is None
        self._claimant = uuid4().hex
        self._seconds = length.total_seconds()
        self._token: int | None = None
        self._released = threading.Event()

    @property
    def held(self) -> bool:
        """Whether it was ours when we last heard. Only a write or `renew` can be sure."""
        return self._token is not None

    def acquire(self) -> None:
        """Take the lease. A service never waits for it.

        A command waits for another command to end, for a service to lend the lease, or for a dead
        holder's lease to run out.

        Raises:
            LeaseHeld: Another process has it, and waiting would not help.
        """
        first = self._try()
        if first is None:
            return
        if self._role == "service":
            raise self._refusal(first)
        awaited = "its step" if first["role"] == "service" else "its work"
        log.info("Waiting for %s to finish %s.", describe_holder(first), awaited)
        while holder := self._try():
            if self._is_kept_by_a_service(first, holder):
                raise self._refusal(holder)
            time.sleep(_POLL_SECONDS)

    def renew(self) -> bool:
        """Extend the lease, and tell whether it is still ours.

        Any write of ours that was in flight has ended when this returns.
        """
        token = self._token
        if token is not None and not self._run("store/lease/renew", token=token):
            # Another thread may have taken the lease anew meanwhile.
            if self._token == token:
                self._token = None
            return False
        return token is not None

    def release(self) -> None:
        """Give the lease up, if it is ours."""
        self._released.set()
        token = self._token
        self._token = None
        if token is not None:
            with suppress(DatabaseError):  # It runs out by itself.
                self._run("store/lease/release", token=token)

    def run(self, statement: str, /, **parameters: Any) -> dict[str, Any]:
        """Run a rendered statement, or raise `LeaseLost` if another process has taken over."""
        fenced = self.fenced("store/lease/fence", statement)
        rows = self._send(fenced, {"token": self._token, **parameters})
        if not rows:
            self._token = None
            raise LeaseLost(
                "Another process took over while this one was silent, and carries on from the "
                "graph. If that was not meant, raise the lease setting."
            )
        return rows[0]

    def run_beside(self, statement: str, /, **parameters: Any) -> dict[str, Any]:
        """Do as `run` does, but without waiting for a `run` that is under way."""
        fenced = self.fenced("store/lease/second_fence", statement)
        rows = self._send(fenced, {"token": self._token, **parameters})
        # That fence reads the lease without locking it, so only `run` can tell that it is lost.
        return rows[0] if rows else self.run(statement, **parameters)

    def __enter__(self) -> Self:
        self.acquire()
        return self

    def __exit__(self, *failure: object) -> None:
        self.release()

    def _is_kept_by_a_service(self, first: dict[str, Any], holder: dict[str, Any]) -> bool:
        """Whether a service that we cannot borrow from is alive, given how it `first` looked."""
        if self._borrows and holder.get("lends"):
            return False
        is_running_here = _is_here(holder) and _is_running(holder["pid"])
        has_renewed = holder["expiresAt"] != first["expiresAt"]
        if holder["role"] == "service" and (is_running_here or has_renewed):
            return True
        is_claimed = holder.get("lenderUntil") not in (None, first.get("lenderUntil"))
        return is_claimed and not self._borrows

    def _refusal(self, holder: dict[str, Any]) -> LeaseHeld:
        is_lent = "lender" in holder
        writer = "a cotiles service" if is_lent else describe_holder(holder)
        if self._needs_no_service:
            return LeaseHeld(
                f"{self._needs_no_service} is not possible while {writer} keeps this model up to "
                "date. Stop the service and any standbys, and run this command again."
            )
        if self._role == "service":
            return LeaseHeld(f"This model is being written by {writer}.")
        return LeaseHeld(
            f"This model is being written by {writer}, which is too old to let a command work "
            "beside it. Stop it first, or upgrade it."
        )

    def _try(self, abandoned: int | None = None) -> dict[str, Any] | None:
        """Ask for the lease once. Return None if it is now ours, or else who holds it.

        Args:
            abandoned: The token of a holder that is known to be dead, and need not be waited for.
        """
        holder = {"role": self._role, "host": socket.gethostname(), "pid": os.getpid()}
        holder |= {"space": _process_space(), "lends": self._lends}
        rows: list[dict[str, Any]] = []
        # A node that its holder deletes while we wait for its lock comes back empty, or not at all.
        while not (rows and "token" in rows[0]["lease"]):
            rows = self._run(
                "store/lease/acquire",
                holder=holder,
                abandoned=abandoned,
                borrows=self._borrows,
                claimant=self._claimant,
                requestSeconds=_REQUEST_SECONDS,
            )
        lease = rows[0]["lease"]
        if rows[0]["free"]:
            self._released = threading.Event()
            self._token = lease["token"]
            threading.Thread(target=self._beat, args=(self._token,), daemon=True).start()
            return None
        if abandoned is None and _is_here(lease) and not _is_running(lease["pid"]):
            return self._try(abandoned=lease["token"])
        return lease

    def _beat(self, token: int) -> None:
        """Renew the lease from a thread, for as long as this token holds it."""
        while not self._released.wait(self._seconds / 5) and self._token == token:
            with suppress(DatabaseError):  # The next write finds out.
                self.renew()

    def _run(self, query: str, **parameters: Any) -> list[dict[str, Any]]:
        return self._send(self.store.render(query), parameters)

    def _send(self, text: str, parameters: dict[str, Any]) -> list[dict[str, Any]]:
        own = {"lease": self._name, "seconds": self._seconds, "prefix": self.store.schema.prefix}
        try:
            return self.store.database.write(text, own | parameters)
        except DatabaseError as error:
            if error.code == _VANISHED:
                return []
            raise


def model_lease(store: Store) -> str:
    """Return the name of the lease that every writer of this model must hold."""
    return f"model {store.schema.prefix}".strip()


def holder_of(store: Store, name: str) -> dict[str, Any] | None:
    """Return the properties of a lease's present holder, or None if it is free."""
    rows = store.read("store/lease/read", lease=name)
    return rows[0]["lease"] if rows else None


def describe_holder(holder: dict[str, Any]) -> str:
    """Name a holder in words that let the user find the process."""
    return f"a cotiles {holder['role']} (process {holder['pid']} on {holder['host']})"


def _is_here(holder: dict[str, Any]) -> bool:
    """Whether the holder's process id is one that this process can look up."""
    return (holder["host"], holder["space"]) == (socket.gethostname(), _process_space())


def _process_space() -> int:
    """Containers can share a host name without seeing each other's processes."""
    try:
        return Path("/proc/self/ns/pid").stat().st_ino
    except OSError:
        return 0


def _is_running(pid: int) -> bool:
    try:
        return psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
    except psutil.Error as error:
        return not isinstance(error, psutil.NoSuchProcess)
