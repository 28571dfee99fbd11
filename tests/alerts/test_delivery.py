import pytest

from cotiles.alerts.delivery import LONGEST_BACKLOG, Courier
from cotiles.alerts.messages import Subjects
from cotiles.alerts.receivers import Webhook
from cotiles.settings.alerts import AlertSettings
from cotiles.store.outbox import Account, Alert
from cotiles.stream.time import SECOND


def births(count):
    return [Alert(key=str(n), kind="birth", at=0, noticed=0, community=n) for n in range(count)]


def look_up(alerts):
    rows = [{"id": alert.community, "name": "tea", "size": 3} for alert in alerts]
    return Subjects({}, {row["id"]: row for row in rows})


def deliver(inbox, account, second=0, **settings):
    courier = Courier(AlertSettings(**settings), second * SECOND, look_up, lambda: None)
    return courier.deliver("webhook", account, Webhook(inbox.url))


def keys(inbox):
    return [[int(alert["key"]) for alert in payload["alerts"]] for payload in inbox.taken]


@pytest.mark.parametrize(("count", "expected"), [(2, [[0], [1]]), (6, [[0, 1, 2, 3, 4, 5]])])
def test_a_few_go_singly_and_many_as_one_digest(inbox, count, expected):
    assert deliver(inbox, Account(owed=births(count)))
    assert keys(inbox) == expected


def test_a_digest_waits_for_its_time(inbox):
    account = Account(owed=births(2))
    deliver(inbox, account, 59, alert_digest="1m")
    assert keys(inbox) == []
    deliver(inbox, account, 60, alert_digest="1m")
    assert keys(inbox) == [[0, 1]]


@pytest.mark.parametrize("status", [302, 404, 429, 503])
def test_a_failing_receiver_is_tried_ever_less_often_and_loses_nothing(inbox, status):
    inbox.answer = lambda payload: status
    account = Account(owed=births(2))
    tried = [second for second in range(0, 220, 10) if not deliver(inbox, account, second)]
    assert tried == [0, 30, 90, 210]
    inbox.answer = lambda payload: 200
    assert deliver(inbox, account, 450)
    assert (keys(inbox), account.problem) == ([[0], [1]], None)


def test_a_refused_alert_does_not_block_the_rest_of_its_digest(inbox):
    inbox.answer = lambda payload: 422 if any(a["key"] == "3" for a in payload["alerts"]) else 200
    account = Account(owed=births(8))
    assert not deliver(inbox, account)
    assert [key for batch in keys(inbox) for key in batch] == [0, 1, 2, 4, 5, 6, 7]
    assert (account.owed, account.lost) == ([], 1)


def test_a_full_backlog_drops_its_oldest():
    account = Account()
    courier = Courier(AlertSettings(), 0, look_up, lambda: None)
    courier.owe("webhook", account, births(LONGEST_BACKLOG + 2))
    assert (account.owed[0].key, account.lost) == ("2", 2)
