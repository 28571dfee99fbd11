"""The job `alerts`: looks at the results, records what is owed, and only then sends it.

It reads what the steps have written and has a lease of its own, so it holds none of them up.
"""

import logging
from collections.abc import Sequence
from functools import partial

from cotiles.alerts.delivery import Courier
from cotiles.alerts.messages import Subjects
from cotiles.alerts.noticing import CommunityLife, Sighting, notice
from cotiles.alerts.receivers import receivers_of
from cotiles.errors import CotilesError
from cotiles.settings.alerts import AlertSettings
from cotiles.store.display_names import as_remembered
from cotiles.store.locking.lease import Lease, LeaseHeld
from cotiles.store.outbox import Account, Alert, AlertWatch, StoredOutbox
from cotiles.store.reading.state import read_state
from cotiles.store.store import Store, lacks_marks
from cotiles.store.times import EARLIEST, epoch
from cotiles.stream.time import now, span_micros

log = logging.getLogger(__name__)


class AlertJob:
    """Sends the alerts of one model.

    Args:
        store: The model's store.
        settings: Whom to tell, and of what.
        backs_off: Whether to leave a receiver alone for a while after it has failed. A command
            does not, since whoever schedules it sets the pace.

    Raises:
        InputError: The settings name no receiver, or one that cannot be used.
    """

    def __init__(self, store: Store, settings: AlertSettings, *, backs_off: bool = True) -> None:
        self._store = store
        self._settings = settings
        self._backs_off = backs_off
        self._receivers = receivers_of(settings)

    def run(self) -> dict[str, int]:
        """Run once, and count the alerts that were noticed and sent.

        Raises:
            CotilesError: A receiver failed or refused an alert. The others have been served.
        """
        idle = {"alertsNoticed": 0, "alertsSent": 0}
        model = self._store.model_node()
        if model is None or lacks_marks(model):
            return idle
        name = f"alerts {self._store.schema.prefix}".strip()
        try:
            # In the role of a service, it does not wait for another holder.
            with Lease(self._store, name, "service") as lease:
                stored = StoredOutbox.read(self._store)
                return idle if stored is None else self._notice_and_send(stored, lease)
        except LeaseHeld:
            log.info("Another process is sending this model's alerts.")
            return idle

    def _notice_and_send(self, stored: StoredOutbox, lease: Lease) -> dict[str, int]:
        outbox = stored.outbox
        present = now()
        seen = self._look(outbox.watch)
        alerts = notice(outbox, seen, self._settings, present) if seen else []
        courier = Courier(self._settings, present, self._look_up, partial(stored.save, lease))
        outbox.accounts = {name: outbox.accounts.get(name, Account()) for name in self._receivers}
        for name, account in outbox.accounts.items():
            courier.owe(name, account, alerts)
            if not self._backs_off:
                account.retry_at = 0
        stored.save(lease)

        sent = 0
        problems = []
        for name, account in outbox.accounts.items():
            sent_before = account.sent
            if not courier.deliver(name, account, self._receivers[name]):
                problems.append(account.complaint(name))
            sent += account.sent - sent_before
        stored.save(lease)
        if problems:
            raise CotilesError(" ".join(problems))
        return {"alertsNoticed": len(alerts), "alertsSent": sent}

    def _look(self, watch: AlertWatch | None) -> Sighting | None:
        """Read the results, or return None while they are being made anew."""
        store = self._store
        state = read_state(store)
        if not state or not state.settings or state.scored_clock is None or state.clock is None:
            return None
        if state.clock < state.scored_clock or (store.model_node() or {}).get("erasing"):
            return None
        # A community is described by the first scoring after its birth, so later closes must wait.
        closes = [mark.clock for mark in state.checkpoints if mark.clock <= state.scored_clock]
        if state.checkpoints and not closes and watch is None:
            return None
        closed = max(closes, default=EARLIEST)
        lives = []
        if watch and closed > watch.closed:
            rows = store.read("alerts/lives", after=epoch(watch.closed))
            lives = [CommunityLife(**row) for row in rows]
        queue = store.read("alerts/queue") if "attention" in state.features else []
        after = read_state(store)
        if after is None or after.progress.rewrites != state.progress.rewrites:
            return None
        window = span_micros(state.settings.window)
        stays = {row["id"]: row["since"] for row in queue}
        return Sighting(state.scored_clock, window, closed, stays, lives)

    def _look_up(self, alerts: Sequence[Alert]) -> Subjects:
        store = as_remembered(self._store)
        actors = {alert.actor for alert in alerts} - {None}
        communities = {one for alert in alerts for one in (alert.community, alert.other)} - {None}
        return Subjects(
            {row["id"]: row for row in store.read("alerts/actors", ids=list(actors))},
            {row["id"]: row for row in store.read("alerts/communities", ids=list(communities))},
            self._settings.explorer_url,
        )
