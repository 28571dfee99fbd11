"""Sends one message to a webhook, or through Apprise.

A receiver's URL is a secret. The errors of the libraries quote it, so none of them is passed on.
"""

import hmac
import json
import logging
import socket
import ssl
import time
import urllib.request
from base64 import b64encode
from collections import Counter
from http.client import HTTPException
from typing import Protocol
from urllib.error import HTTPError
from urllib.parse import unquote, urlsplit

import cotiles
from cotiles.alerts.messages import AlertMessage
from cotiles.errors import CotilesError, InputError
from cotiles.settings.alerts import AlertSettings

_TIMEOUT_SECONDS = 10
_ABOUT_THE_MESSAGE = (400, 409, 413, 415, 422)
"""The statuses that a repeat of the same message would get again, while others may be taken."""
_CAUSES: dict[type, str] = {
    TimeoutError: "it did not answer in time",
    socket.gaierror: "its host name was not found",
    ssl.SSLCertVerificationError: "its certificate is not trusted",
    ConnectionRefusedError: "it refused the connection",
}


class UndeliveredError(CotilesError):
    """The receiver did not take a message, and may do so later."""


class MessageRefusedError(UndeliveredError):
    """The receiver will never take this message."""


class Receiver(Protocol):
    def send(self, message: AlertMessage) -> None:
        """Return once the receiver has taken the message, or raise `UndeliveredError`."""


def receivers_of(settings: AlertSettings) -> dict[str, Receiver]:
    """Return the receivers by their names, such as `webhook`, `slack` and `slack-2`.

    Raises:
        InputError: There is none, or Apprise is missing or cannot read a URL.
    """
    receivers: dict[str, Receiver] = {}
    if settings.alert_webhook:
        url = settings.alert_webhook.get_secret_value()
        receivers["webhook"] = Webhook(url, settings.signing_key)
    counts = Counter(list(receivers))
    for position, url in enumerate(settings.apprise_urls, start=1):
        receiver = AppriseReceiver(url, position)
        kind = receiver.kind
        counts[kind] += 1
        receivers[kind if counts[kind] == 1 else f"{kind}-{counts[kind]}"] = receiver
    if not receivers:
        raise InputError(
            "There is nobody to send alerts to. Set COTILES_ALERT_WEBHOOK or COTILES_ALERT_APPRISE."
        )
    return receivers


class _NoRedirects(urllib.request.HTTPRedirectHandler):
    """A redirected post would arrive without its body, and yet count as delivered."""

    def redirect_request(self, *request: object) -> None:
        return None


class Webhook:
    """Posts JSON, with the headers of the Standard Webhooks specification.

    Args:
        url: Where to post. A login in it is sent as basic authentication.
        key: What to sign with, or None for no signature.
    """

    def __init__(self, url: str, key: bytes | None = None) -> None:
        parts = urlsplit(url)
        login, _, host = parts.netloc.rpartition("@")
        self._url = parts._replace(netloc=host).geturl()
        self._key = key
        self._headers = {
            "Content-Type": "application/json",
            "User-Agent": f"cotiles/{cotiles.__version__}",
        }
        if login:
            pair = f"{unquote(parts.username or '')}:{unquote(parts.password or '')}"
            self._headers["Authorization"] = f"Basic {b64encode(pair.encode()).decode()}"

    def send(self, message: AlertMessage) -> None:
        body = json.dumps(message.payload(), default=str).encode()
        request = urllib.request.Request(self._url, body, self._headers_for(message.key, body))
        opener = urllib.request.build_opener(_NoRedirects)
        try:
            opener.open(request, timeout=_TIMEOUT_SECONDS).close()
        except HTTPError as answer:
            answer.close()
            failure = MessageRefusedError if answer.code in _ABOUT_THE_MESSAGE else UndeliveredError
            raise failure(f"it answered with status {answer.code}") from None
        except (OSError, HTTPException, ValueError) as error:
            cause = getattr(error, "reason", error)
            words = _CAUSES.get(type(cause), f"the connection failed ({type(cause).__name__})")
            raise UndeliveredError(words) from None

    def _headers_for(self, key: str, body: bytes) -> dict[str, str]:
        timestamp = str(int(time.time()))
        headers = self._headers | {"webhook-id": key, "webhook-timestamp": timestamp}
        if self._key is not None:
            digest = hmac.digest(self._key, f"{key}.{timestamp}.".encode() + body, "sha256")
            headers["webhook-signature"] = f"v1,{b64encode(digest).decode()}"
        return headers


class AppriseReceiver:
    """Sends plain text to one of the services that Apprise knows.

    Args:
        url: The service, as Apprise spells it.
        position: Which of the setting's URLs it is, by which an error names it.
    """

    def __init__(self, url: str, position: int) -> None:
        try:
            import apprise
        except ImportError:
            raise InputError(
                "alert_apprise needs Apprise. Install it: pip install 'neo4j-cotiles[alerts]'"
            ) from None
        # What these two log may quote the URL.
        for library in ("apprise", "urllib3"):
            logging.getLogger(library).propagate = False
        self._apprise = apprise.Apprise()
        if not self._apprise.add(url):
            raise InputError(
                f"alert_apprise: Apprise cannot read URL number {position}. "
                "Try it with `apprise --dry-run -vv URL`, which says why."
            )
        self.kind = type(self._apprise[0]).__name__.removeprefix("Notify").lower()

    def send(self, message: AlertMessage) -> None:
        if not self._apprise.notify(message.body, message.title, body_format="text"):
            raise UndeliveredError("Apprise failed, and `apprise -vv -b test URL` says why")
