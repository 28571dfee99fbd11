"""Works off what one receiver is owed: singly or as a digest, and with pauses after a failure."""

import logging
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from cotiles.alerts.messages import AlertMessage, Subjects
from cotiles.alerts.receivers import MessageRefusedError, Receiver, UndeliveredError
from cotiles.settings.alerts import AlertSettings
from cotiles.store.outbox import Account, Alert
from cotiles.stream.time import SECOND, span_micros

LONGEST_BACKLOG = 1000
_MOST_SENT_SINGLY = 5
_MOST_MESSAGES_IN_A_RUN = 30
_FIRST_PAUSE = 30 * SECOND
_LONGEST_PAUSE = 900 * SECOND

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Courier:
    """Delivers during one run of the job.

    Attributes:
        settings: Say whether to gather a digest, and what is too old.
        present: The time of day, in microseconds.
        look_up: Reads what the graph says of the subjects of some alerts.
        record: Saves the accounts. It is called after each message, so a crash repeats at most one.
    """

    settings: AlertSettings
    present: int
    look_up: Callable[[Sequence[Alert]], Subjects]
    record: Callable[[], object]

    def owe(self, name: str, account: Account, alerts: Sequence[Alert]) -> None:
        """Add alerts to a receiver's backlog, and drop the oldest if it is too long or too old."""
        oldest = self.present - span_micros(self.settings.alert_max_age)
        owed = [*account.owed, *alerts]
        account.owed = [alert for alert in owed if alert.noticed >= oldest][-LONGEST_BACKLOG:]
        if dropped := len(owed) - len(account.owed):
            account.lost += dropped
            log.warning("%s of the oldest alerts for %s were dropped unsent.", dropped, name)

    def deliver(self, name: str, account: Account, receiver: Receiver) -> bool:
        """Send what is due, and return False if the receiver failed or refused an alert."""
        if not self._is_due(account):
            return True
        subjects = self.look_up(account.owed)
        entries = {
            alert.key: entry for alert in account.owed if (entry := subjects.describe(alert))
        }
        account.owed = [alert for alert in account.owed if alert.key in entries]
        is_digest = self.settings.alert_digest or len(entries) > _MOST_SENT_SINGLY
        size = len(entries) if is_digest else 1
        lost_before = account.lost
        for _ in range(_MOST_MESSAGES_IN_A_RUN):
            batch = account.owed[:size]
            if not batch:
                break
            try:
                receiver.send(AlertMessage([entries[alert.key] for alert in batch]))
            except MessageRefusedError as refusal:
                if len(batch) > 1:
                    # The digest may be too large, or one alert in it may be the cause.
                    size = len(batch) // 2
                    continue
                account.lost += 1
                account.problem = f"{refusal}, so an alert was dropped"
                log.warning("%s refused the alert %s: %s.", name, batch[0].key, refusal)
            except UndeliveredError as failure:
                self._pause(account, str(failure))
                return False
            else:
                account.sent += len(batch)
                size *= 2 if is_digest else 1
                if account.lost == lost_before:
                    account.problem = None
            account.owed = account.owed[len(batch) :]
            account.failures = account.retry_at = 0
            self.record()
        return account.lost == lost_before

    def _is_due(self, account: Account) -> bool:
        if not account.owed or account.retry_at > self.present:
            return False
        digest = self.settings.alert_digest
        return not digest or account.owed[0].noticed + span_micros(digest) <= self.present

    def _pause(self, account: Account, problem: str) -> None:
        pause = min(_FIRST_PAUSE * 2 ** min(account.failures, 30), _LONGEST_PAUSE)
        account.retry_at = self.present + pause
        account.failures += 1
        account.problem = problem
        self.record()
