"""A service's lease, which it lends to commands between its steps.

A command that finds a service leaves a request on the lease. The service gives the lease up once no
step is running, and leaves a claim that keeps standbys away until it has taken the lease back.
"""

import logging
import threading
from collections.abc import Callable
from contextlib import AbstractContextManager, suppress
from datetime import timedelta
from typing import Any

from cotiles.store.connection import DatabaseError
from cotiles.store.locking.lease import Lease, LeaseHeld, describe_holder
from cotiles.store.store import Store

_WATCH_SECONDS = 0.25

log = logging.getLogger(__name__)


class LeaseLent(LeaseHeld):
    """A command has borrowed this service's lease, and the service gets it back afterwards."""


class ServiceLease(Lease):
    """A lease that a thread lends and takes back, however seldom the service's steps run.

    Args:
        store: The model's store.
        name: The name of the lease.
        length: How long this service may be silent before another takes over.
        between_steps: Gives a context in which no step runs. The service must forget there what it
            has in memory, because the borrower may change anything.
    """

    _lends = True

    def __init__(
        self,
        store: Store,
        name: str,
        length: timedelta,
        between_steps: Callable[[], AbstractContextManager[None]],
    ) -> None:
        super().__init__(store, name, "service", length)
        self._between_steps = between_steps
        self._is_lent = False
        self._changing_hands = threading.RLock()
        self._stop_watching: threading.Event | None = None

    def acquire(self) -> None:
        """Take the lease, or take it back, without waiting.

        Raises:
            LeaseLent: A command still has it on loan from this service.
            LeaseHeld: Another process has it.
        """
        with self._changing_hands:
            holder = None if self.held else self._take()
            if holder and self._is_lent:
                borrower = "a command" if holder["role"] == "service" else describe_holder(holder)
                raise LeaseLent(f"It has lent the lease to {borrower}.")
            if holder:
                raise self._refusal(holder)
            if self._stop_watching is None:
                self._stop_watching = stop = threading.Event()
                threading.Thread(target=self._watch, args=(stop,), daemon=True).start()

    def release(self) -> None:
        """Give up the lease, or the claim to it if it is lent."""
        with self._changing_hands:
            if self._stop_watching is not None:
                self._stop_watching.set()
                self._stop_watching = None
            if self._is_lent:
                self._is_lent = False
                with suppress(DatabaseError):  # The claim lapses by itself.
                    self._run("store/lease/withdraw", claimant=self._claimant)
            super().release()

    def _take(self) -> dict[str, Any] | None:
        holder = self._try()
        self._is_lent = holder is not None and holder.get("lender") == self._claimant
        return holder

    def _watch(self, stop: threading.Event) -> None:
        while not stop.wait(_WATCH_SECONDS):
            with suppress(DatabaseError):  # The steps report it, and the next look tries again.
                if self._is_wanted():
                    with self._between_steps():
                        self._lend()
                with self._changing_hands:
                    if self._is_lent:
                        self._take()

    def _is_wanted(self) -> bool:
        token = self._token
        if token is None:
            return False
        return bool(self.store.read("store/lease/wanted", lease=self._name, token=token))

    def _lend(self) -> None:
        with self._changing_hands:
            token, self._token = self._token, None
            if token is not None:
                self._is_lent = True
                log.info("Lending the lease to a command.")
                self._run("store/lease/lend", token=token, claimant=self._claimant)
