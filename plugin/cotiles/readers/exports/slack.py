"""Slack's export: a folder for each channel, with a JSON file for each day.

A message goes to whoever began its thread, to those whom it mentions and, in a direct
conversation, to the other members. The channel is its label.
"""

import json
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

from cotiles.errors import InputError
from cotiles.readers.formats.decoding import decode
from cotiles.readers.formats.files import File, unpacked
from cotiles.readers.table import Columns, Table, table_of_rows

_HEADER = ["user", "parent_user_id", "mentions", "members", "ts", "label", "channel", "text"]
_SIGNS = (rb"\A\W*\[\s*\{", rb'"type":\s*"message"', rb'"ts":\s*"\d+\.\d+"')
_DAY_FILE = re.compile(r"\d{4}-\d\d-\d\d\.json")
_MENTION = re.compile(r"<@(\w+)[|>]")
_MARKUP = re.compile(r"<[^<>]*>")
_SPOKEN = (None, "thread_broadcast", "reply_broadcast", "file_share", "me_message")
"""The subtypes that a person wrote. A notice that somebody joined mentions them too."""


def slack_days(files: Sequence[File]) -> list[File]:
    """Pick the files of messages, if `files` are a Slack export or only its days."""
    candidates = [file for file in files if ".json" in file.base_name or len(files) == 1]
    dated = [file for file in candidates if _DAY_FILE.fullmatch(file.base_name)]
    days = dated if any(map(_holds_messages, dated)) else list(filter(_holds_messages, candidates))
    has_index = any(file.base_name in ("channels.json", "users.json") for file in files)
    return days if has_index or len(days) == len(files) else []


def open_slack(name: str, days: Sequence[File], files: Sequence[File]) -> Table:
    """Read `days` as one table. The other `files` say who is in each direct conversation."""
    members = _direct_conversations(files)
    authors: dict[tuple[str, str], str] = {}
    rows, skipped = [], Counter[str]()
    for day in days:
        # A file that was renamed and named alone may be anywhere, such as among the downloads.
        is_in_channel = len(files) > 1 or day.folders or _DAY_FILE.fullmatch(day.base_name)
        channel = day.folder_name if is_in_channel else ""
        for message in _objects(day):
            if not message.get("user") or message.get("subtype") not in _SPOKEN:
                skipped["the message is a notice, or is from a bot"] += 1
                continue
            authors[channel, str(message.get("ts"))] = str(message["user"])
            asker = authors.get((channel, str(message.get("thread_ts"))))
            rows.append(_row(message, channel, asker, members.get(channel)))
    table = table_of_rows(name, _HEADER, rows, {"format": "Slack export"}, "message", skipped)
    columns = Columns(source=0, target=1, time=4, labels=5)
    return table.knowing(columns, recipients=(1, 2, 3), may_be_empty=True)


def _row(
    message: dict[str, Any], channel: str, asker: str | None, members: list[str] | None
) -> list[str]:
    """`asker` began the message's thread, and `members` are those of a direct conversation."""
    user, text = str(message["user"]), str(message.get("text") or "")
    addressed = ([message.get("parent_user_id") or asker], _MENTION.findall(text), members or [])
    others = [json.dumps([one for one in some if one and one != user]) for some in addressed]
    label = json.dumps([channel] if members is None and channel else [])
    words = _MARKUP.sub(" ", text).encode(errors="replace").decode()
    return [user, *others, str(message.get("ts", "")), label, channel, words]


def _holds_messages(file: File) -> bool:
    start = file.unpacked_head(1 << 16)
    return all(re.search(sign, start) for sign in _SIGNS)


def _direct_conversations(files: Sequence[File]) -> dict[str, list[str]]:
    """The members of each, by the name of its folder."""
    lists = [file for file in files if file.base_name in ("dms.json", "mpims.json")]
    return {
        str(conversation.get("name") or conversation.get("id")): conversation.get("members") or []
        for file in lists
        for conversation in _objects(file)
    }


def _objects(file: File) -> Iterator[dict[str, Any]]:
    try:
        content = json.loads(decode(unpacked(file), "utf-8").whole())
    except (ValueError, RecursionError) as error:
        raise InputError(f"{file.name} is not valid JSON ({error}). Export it again.") from None
    if not isinstance(content, list):
        raise InputError(f"{file.name} is not a list, as Slack's files are. Move it elsewhere.")
    return (member for member in content if isinstance(member, dict))
