"""Whom to tell of what happens in the graph, and of what."""

from base64 import b64decode
from datetime import timedelta
from typing import Annotated, Literal, Self, get_args
from urllib.parse import urlsplit

from pydantic import (
    BaseModel,
    ConfigDict,
    Field,
    SecretStr,
    field_validator,
    model_validator,
)

from cotiles.settings.declarations import Flag
from cotiles.settings.values import Duration

AlertKind = Literal["attention", "birth", "merge", "split", "death"]

_ENCODED_SECRET = "whsec_"


class AlertSettings(BaseModel):
    """Alerts"""

    model_config = ConfigDict(frozen=True, extra="forbid")

    alert_webhook: SecretStr | None = Field(None, description="The URL to post alerts to, as JSON.")
    alert_secret: SecretStr | None = Field(
        None, min_length=1, description="The key with which each post to the webhook is signed."
    )
    alert_apprise: SecretStr | None = Field(
        None, description="Apprise URLs for Slack, mail and the like, with spaces between them."
    )
    alert_kinds: Annotated[tuple[AlertKind, ...], Flag(None)] = Field(
        get_args(AlertKind),
        min_length=1,
        description="Any of attention, birth, merge, split, death.",
    )
    alert_digest: Annotated[Duration | None, Flag(None)] = Field(
        None, description="Gather alerts for this long and send them as one; by default singly."
    )
    alert_max_age: Annotated[Duration, Flag(None)] = Field(
        timedelta(days=7), description="What happened longer ago is history, and is not sent."
    )
    explorer_url: Annotated[str | None, Flag(None)] = Field(
        None, description="The address at which readers reach the explorer, for links in alerts."
    )

    @property
    def has_receivers(self) -> bool:
        """Whether alerts are turned on."""
        return bool(self.alert_webhook or self.alert_apprise)

    @property
    def secrets(self) -> list[SecretStr | None]:
        """What no log may show."""
        return [self.alert_webhook, self.alert_secret, *map(SecretStr, self.apprise_urls)]

    @property
    def apprise_urls(self) -> list[str]:
        return self.alert_apprise.get_secret_value().split() if self.alert_apprise else []

    @property
    def signing_key(self) -> bytes | None:
        return _key_of(self.alert_secret) if self.alert_secret else None

    @field_validator("alert_webhook")
    @classmethod
    def _can_be_posted_to(cls, url: SecretStr | None) -> SecretStr | None:
        if url is not None and not _is_web_address(url.get_secret_value()):
            raise ValueError(
                "give one URL that starts with https:// or http://, and percent-encode any space "
                "or letter outside ASCII in it"
            )
        return url

    @field_validator("alert_secret")
    @classmethod
    def _can_be_decoded(cls, secret: SecretStr | None) -> SecretStr | None:
        try:
            if secret is not None:
                _key_of(secret)
        except ValueError:
            raise ValueError(f"what follows {_ENCODED_SECRET} must be base64") from None
        return secret

    @field_validator("explorer_url")
    @classmethod
    def _can_be_linked_to(cls, url: str | None) -> str | None:
        if url is not None and (not _is_web_address(url) or set(url) & set("@?#<>")):
            raise ValueError("give an address such as https://cotiles.example.com, with no login")
        return url

    @model_validator(mode="after")
    def _is_sent_before_it_is_too_old(self) -> Self:
        if self.alert_digest and self.alert_digest >= self.alert_max_age:
            raise ValueError(
                "Alerts would be too old by the time of their digest. "
                "Shorten alert_digest, or raise alert_max_age."
            )
        return self


def _key_of(secret: SecretStr) -> bytes:
    """A secret in the form of Standard Webhooks is decoded. Any other is the key as it stands."""
    text = secret.get_secret_value()
    if text.startswith(_ENCODED_SECRET):
        return b64decode(text.removeprefix(_ENCODED_SECRET), validate=True)
    return text.encode()


def _is_web_address(url: str) -> bool:
    if not (url.isascii() and url.isprintable()) or " " in url:
        return False
    try:
        parts = urlsplit(url)
        return parts.scheme in ("http", "https") and bool(parts.hostname) and parts.port != 0
    except ValueError:
        return False
