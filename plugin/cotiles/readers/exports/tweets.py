"""Tweets as JSON, from either version of Twitter's API or from the tools that collect them.

A tweet goes from its author to whomever it answers, mentions, retweets or quotes, and its hashtags
are its labels.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import pyarrow.compute as pc

from cotiles.errors import InputError
from cotiles.readers.table import Chunk, Columns, Table
from cotiles.readers.values.cells import as_text
from cotiles.settings.input import InputSettings


class _Naming(NamedTuple):
    """The fields that name users in one way, so that handles and numbers are never mixed."""

    author: str
    others: tuple[str, ...]


_MENTIONS = ("entities.user_mentions", "entities.mentions", "mentionedUsers")
_NAMINGS = (
    _Naming(
        "user.screen_name",
        (
            "in_reply_to_screen_name",
            "retweeted_status.user.screen_name",
            "quoted_status.user.screen_name",
        ),
    ),
    _Naming("author.username", ("in_reply_to_user.username",)),
    _Naming("user.username", ("inReplyToUser.username", "quotedTweet.user.username")),
    _Naming("author_id", ("in_reply_to_user_id",)),
    _Naming(
        "user.id_str",
        ("in_reply_to_user_id_str", "retweeted_status.user.id_str", "quoted_status.user.id_str"),
    ),
    _Naming(
        "user.id", ("in_reply_to_user_id", "retweeted_status.user.id", "quoted_status.user.id")
    ),
)


def as_tweets(table: Table, settings: InputSettings) -> Table | None:
    """Give the table with the parts of its columns set, if it has the fields of tweets."""
    header = [name.removeprefix("data.") for name in table.header or ()]
    if "data" in header and not {"includes.users", "meta.result_count"}.isdisjoint(header):
        raise InputError(
            f"{table.name} holds pages of answers from Twitter's API. Write one tweet on each "
            "line, as 'twarc2 flatten' does."
        )

    def positions(*names: str) -> list[int]:
        return [header.index(name) for name in names if name in header]

    namings = [naming for naming in _NAMINGS if naming.author in header]
    times = positions("created_at", "date")
    if not namings or not times or settings.item or settings.participants:
        return None
    asked = (settings.source or "").removeprefix("data.")
    naming = next((naming for naming in namings if naming.author == asked), namings[0])
    if not positions(*_MENTIONS, naming.others[0]):
        return None
    others = tuple(positions(*_MENTIONS, *naming.others))
    table = replace(table, facts=table.facts | {"format": f"tweets, {table.facts['format']}"})
    if settings.source and settings.target:
        named = positions(*_MENTIONS, *(name for naming in _NAMINGS for name in naming.others))
        return replace(table, recipients=tuple(named))
    hashtags = next(iter(positions("entities.hashtags", "hashtags")), None)
    columns = Columns(header.index(naming.author), others[0], times[0], hashtags)
    return _with_whole_entities(table, header).knowing(columns, recipients=others)


def _with_whole_entities(table: Table, header: list[str]) -> Table:
    """A tweet of over 140 characters is cut short, and has all its entities in another field."""
    whole = {
        at: header.index(f"extended_tweet.{name}")
        for at, name in enumerate(header)
        if name.startswith("entities.") and f"extended_tweet.{name}" in header
    }

    def chunks() -> Iterator[Chunk]:
        for chunk in table.chunks():
            cells = chunk.cells
            for short, full in whole.items():
                preferred = as_text(chunk.column(full))
                merged = pc.if_else(
                    pc.equal(preferred, ""), as_text(chunk.column(short)), preferred
                )
                cells = cells.set_column(short, cells.column_names[short], merged)
            yield replace(chunk, cells=cells)

    return replace(table, chunks=chunks)
