"""The address of each view. All are relative, so that the explorer works behind a path prefix."""

from typing import Any
from urllib.parse import urlencode

from cotiles.explorer.requests import Request
from cotiles.stream.interactions import ActorId


def link(page: str, **parameters: Any) -> str:
    spelled = {
        name: str(value).lower() if isinstance(value, bool) else value
        for name, value in parameters.items()
        if value is not None
    }
    return f"./{page}?{urlencode(spelled, doseq=True)}".removesuffix("?")


def community_link(community: int, at: str | None = None) -> str:
    return link("community", community=community, at=at)


def actor_link(actor: ActorId, page: str = "actor", at: str | None = None) -> str:
    return link(page, actor=actor, numeric=isinstance(actor, int) or None, at=at)


def amended(page: str, request: Request, **changes: Any) -> str:
    """The same view, with some of its parameters changed."""
    return link(page, **request.model_dump(by_alias=True, exclude_defaults=True) | changes)
