import base64
import email.policy
import hmac
import re
import socket

import pytest
from aiosmtpd.controller import Controller
from aiosmtpd.handlers import Mailbox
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


def entry_of(name):
    actor = {"id": 7, "name": name, "needsAttention": True, "attentionReason": name}
    alert = Alert(key="k", kind="attention", at=0, noticed=0, actor=7)
    return Subjects({7: actor}, {}).describe(alert)


def test_a_name_reaches_slack_without_markup_mentions_or_line_breaks(inbox, monkeypatch):
    monkeypatch.setattr(NotifySlack, "webhook_url", inbox.url)
    entry = entry_of(MARKUP)
    AppriseReceiver("slack://T1/B2/c3", 1).send(AlertMessage([entry]))
    [attachment] = inbox.taken[0]["attachments"]
    for text in (attachment["title"], attachment["text"]):
        assert "channel" in text
        assert not re.search(r"[<>*_\[\r\n]|@here|://", text)
    assert entry["actor"]["name"] == MARKUP


@pytest.mark.parametrize("name", [MARKUP, "=?utf-8?q?=3C!channel=3E=0D=0ABcc:=20z?="])
def test_a_name_reaches_a_mail_server_as_one_line_of_text(name, tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    server = Controller(Mailbox(tmp_path / "mail"), "127.0.0.1", port)
    server.start()
    try:
        url = f"mailto://127.0.0.1:{port}?from=cotiles@example.com&to=ann@example.com"
        AppriseReceiver(url, 1).send(AlertMessage([entry_of(name)]))
    finally:
        server.stop()
    [file] = (tmp_path / "mail" / "new").iterdir()
    mail = email.message_from_bytes(file.read_bytes(), policy=email.policy.default)
    assert mail["X-RcptTo"] == "ann@example.com"
    for text in (mail["Subject"], mail.get_body().get_content().strip()):
        assert "channel" in text
        assert not re.search(r"[<>\r\n]", text)


def test_ordinary_names_stay_as_they_are():
    assert inert("Zoë O'Neil, ann_lee@example.com") == "Zoë O'Neil, ann_lee@example.com"
