import pytest

from cotiles.alerts.job import AlertJob
from cotiles.alerts.receivers import Webhook
from cotiles.pipeline.forgetting import forget
from cotiles.pipeline.processor import Processor
from cotiles.pipeline.status import read_status
from cotiles.settings.alerts import AlertSettings
from cotiles.settings.model import ModelSettings
from cotiles.settings.processing import ProcessingSettings
from cotiles.store.locking.lease import Lease
from cotiles.store.outbox import read_outbox
from cotiles.store.upkeep.removal import uninstall

TRIANGLE = """
UNWIND [[0, 1], [1, 2], [2, 0]] AS pair
MERGE (a:Actor {id: $name + pair[0]}) MERGE (b:Actor {id: $name + pair[1]})
CREATE (a)-[:INTERACTED {timestamp: datetime('2024-01-01') + duration({days: $day}), labels: [$name]}]->(b)
"""  # noqa: E501
ENQUEUE = """
MATCH (actor:Actor {id: 'tea0'}) SET actor.needsAttention = true, actor.attentionSince = datetime()
"""


def test_alerts_survive_a_crash_have_one_sender_and_are_erased(
    cli, database, store, inbox, monkeypatch
):
    def talk(name, day):
        database.execute_query(TRIANGLE, name=name, day=day)
        with Processor(
            store, ModelSettings(ttl="90d", window="10d"), ProcessingSettings()
        ) as steps:
            steps.process()

    def send_and_crash(self, message, send=Webhook.send):
        send(self, message)
        raise SystemExit

    job = AlertJob(store, AlertSettings(alert_webhook=inbox.url, alert_max_age="inf"))
    talk("old", 0)
    talk("tea", 11)
    job.run()
    talk("new", 22)
    database.execute_query(ENQUEUE)
    with Lease(store, "alerts", "service"):
        job.run()
    assert inbox.taken == []

    with monkeypatch.context() as patch, pytest.raises(SystemExit):
        patch.setattr(Webhook, "send", send_and_crash)
        job.run()
    assert read_status(store)["alertsOwed"] == 2
    monkeypatch.setenv("COTILES_ALERT_WEBHOOK", inbox.url)
    monkeypatch.setenv("COTILES_ALERT_MAX_AGE", "inf")
    assert cli("job", "alerts").code == 0
    job.run()
    first, again, arrival = (payload["alerts"][0] for payload in inbox.taken)
    assert first == again
    assert (first["kind"], first["community"]["labels"]) == ("birth", ["tea"])
    assert arrival["actor"]["id"] == "tea0"

    assert "tea0" in read_outbox(store).named_actors
    forget(store, ["tea0"])
    assert "tea0" not in read_outbox(store).model_dump_json()
    uninstall(store)
    assert not database.execute_query("MATCH (node:CotilesOutbox) RETURN node").records
