import base64
import hmac
import re

from apprise.plugins.slack import NotifySlack

from cotiles.alerts.messages import AlertMessage, Subjects, inert
from cotiles.alerts.receivers import AppriseReceiver
from cotiles.store.outbox import Alert

MARKUP = "<!channel> @here *x* _y_ [a](http://b) <b>\r\nBcc: z"


def test_a_test_alert_is_signed(cli, inbox, monkeypatch):
    monkeypatch.setenv("COTILES_ALERT_WEBHOOK", inbox.url)
    monkeypatch.setenv("COTILES_ALERT_SECRET", "whsec_" + base64.b64encode(b"key").decode())
    assert cli("alerts", "test").code == 0
    [(headers, body)] = inbox.posts
    signed = f"{headers['webhook-id']}.{headers['webhook-timestamp']}.".encode() + body
    digest = hmac.new(b"key", signed, "sha256").digest()
    assert headers["webhook-signature"] == "v1," + base64.b64encode(digest).decode()


def test_no_failure_shows_a_url(cli, inbox, monkeypatch, caplog):
    inbox.answer = lambda payload: 500
    monkeypatch.setenv("COTILES_ALERT_WEBHOOK", inbox.url)
    monkeypatch.setenv("COTILES_ALERT_APPRISE", inbox.url.replace("http", "json"))
    failed = cli("alerts", "test")
    assert (failed.code, len(inbox.posts)) == (1, 2)
    monkeypatch.setenv("COTILES_ALERT_WEBHOOK", "s3cret")
    refused = cli("alerts", "test")
    assert refused.code == 2
    assert "s3cret" not in failed.out + failed.err + refused.err + caplog.text


def test_a_name_reaches_slack_without_markup_mentions_or_line_breaks(inbox, monkeypatch):
    monkeypatch.setattr(NotifySlack, "webhook_url", inbox.url)
    actor = {"id": 7, "name": MARKUP, "needsAttention": True, "attentionReason": MARKUP}
    alert = Alert(key="k", kind="attention", at=0, noticed=0, actor=7)
    entry = Subjects({7: actor}, {}).describe(alert)
    AppriseReceiver("slack://T1/B2/c3", 1).send(AlertMessage([entry]))
    [attachment] = inbox.taken[0]["attachments"]
    for text in (attachment["title"], attachment["text"]):
        assert "channel" in text
        assert not re.search(r"[<>*_\[\r\n]|@here|://", text)
    assert entry["actor"]["name"] == MARKUP


def test_ordinary_names_stay_as_they_are():
    assert inert("Zoë O'Neil, ann_lee@example.com") == "Zoë O'Neil, ann_lee@example.com"
