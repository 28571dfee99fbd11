"""What alerts remember, on the model's `CotilesOutbox` node. The fields are the stored format.

It holds ids and times alone. Names and reasons are looked up when an alert is sent, and a receiver
is known by a name such as `webhook`, never by its URL. Times are in microseconds.
"""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from typing import Self
from uuid import uuid4

from pydantic import BaseModel, Field

from cotiles.errors import CotilesError
from cotiles.settings.alerts import AlertKind
from cotiles.store.locking.fence import Fence
from cotiles.store.store import Store
from cotiles.stream.interactions import ActorId


class Alert(BaseModel):
    """One thing to tell: `at` is its time in the stream, and `noticed` the time of day."""

    key: str
    kind: AlertKind
    at: int
    noticed: int
    actor: ActorId | None = None
    community: int | None = None
    other: int | None = None
    """The community that this one merged into or split from."""


class AlertWatch(BaseModel):
    """How far the results have been looked through."""

    closed: int
    """The latest close whose communities were seen. A replay does not take it back."""
    queued: list[tuple[ActorId, int]] = []
    """The actors that were lately in the queue, each with the clock at which it last was."""


class Account(BaseModel):
    """What one receiver is owed, and how sending to it has gone."""

    owed: list[Alert] = []
    sent: int = 0
    lost: int = 0
    """How many alerts it refused, or were dropped from a backlog that was too long or too old."""
    failures: int = 0
    """How many attempts in a row have failed."""
    retry_at: int = 0
    problem: str | None = None
    """What went wrong with the latest attempt, if anything."""

    def complaint(self, name: str) -> str:
        """Say what went wrong with the receiver of this name, and what to do."""
        return (
            f"Sending alerts to {name} failed: {self.problem}. Still owed: {len(self.owed):,}. "
            "Check the receiver with `cotiles alerts test`."
        )


class Outbox(BaseModel):
    """All that alerts remember of one model."""

    salt: str = Field(default_factory=lambda: uuid4().hex)
    """Goes into every key, so that two graphs can share a receiver."""
    watch: AlertWatch | None = None
    """None until the first look, and after a rebuild. What that look finds is not news."""
    accounts: dict[str, Account] = {}

    @property
    def owed(self) -> int:
        """How many alerts wait, counted once for each receiver."""
        return sum(len(account.owed) for account in self.accounts.values())

    @property
    def lost(self) -> int:
        return sum(account.lost for account in self.accounts.values())

    @property
    def named_actors(self) -> set[ActorId]:
        alerts = (alert for account in self.accounts.values() for alert in account.owed)
        owed = {alert.actor for alert in alerts if alert.actor is not None}
        return owed.union(dict(self.watch.queued) if self.watch else ())

    def erase(self, actors: Collection[ActorId]) -> None:
        """Take out all that names one of these actors."""
        if self.watch:
            self.watch.queued = [entry for entry in self.watch.queued if entry[0] not in actors]
        for account in self.accounts.values():
            account.owed = [alert for alert in account.owed if alert.actor not in actors]

    def start_over(self) -> None:
        """Prepare for a rebuild, which may give the ids of communities to others."""
        self.watch = None
        for account in self.accounts.values():
            account.owed = [alert for alert in account.owed if alert.community is None]


class OutboxChangedError(CotilesError):
    """A rebuild, an erasure or an uninstall came between reading the outbox and saving it."""


@dataclass
class StoredOutbox:
    """An outbox, with what the graph held when it was last read or saved."""

    outbox: Outbox
    generation: str
    contents: str
    """Empty if alerts have never been turned on."""

    @classmethod
    def read(cls, store: Store) -> Self | None:
        """Read a model's outbox, or return None if the model is not installed."""
        for row in store.read("store/alerts/read"):
            contents = row["contents"] or ""
            outbox = Outbox.model_validate_json(contents) if contents else Outbox()
            return cls(outbox, row["generation"], contents)
        return None

    def save(self, fence: Fence) -> bool:
        """Write the outbox if it has changed, and say whether it had.

        Raises:
            OutboxChangedError: Another writer came first, and nothing was written.
        """
        contents = self.outbox.model_dump_json(exclude_defaults=True)
        if contents == self.contents:
            return False
        expected = {"generation": self.generation, "was": self.contents}
        if not fence.write("store/alerts/save", contents=contents, **expected)["saved"]:
            raise OutboxChangedError("The model changed while alerts were sent. Run the job again.")
        self.contents = contents
        return True


def read_outbox(store: Store) -> Outbox | None:
    """Return a model's outbox, or None if alerts have never been turned on."""
    stored = StoredOutbox.read(store)
    return stored.outbox if stored and stored.contents else None


def amend_outbox(fence: Fence, change: Callable[[Outbox], None]) -> bool:
    """Change the outbox beside a sender that may be at work, and say if that made a difference."""
    while (stored := StoredOutbox.read(fence.store)) and stored.contents:
        change(stored.outbox)
        try:
            return stored.save(fence)
        except OutboxChangedError:
            continue
    return False
