"""The names that people give their columns."""

import re

from cotiles.readers.values import numbers
from cotiles.readers.values.dates import is_date

_PAIRS = (
    "source target, src dst, src dest, src tgt, src trg, source destination, source dest, from to, "
    "sender recipient, sender receiver, sender recipients, origin destination, start end, "
    "caller callee, payer payee, rater ratee, follower followee, author parentauthor, "
    "user1 user2, node1 node2, actor1 actor2, person1 person2, author1 author2, id1 id2, "
    "usera userb, nodea nodeb, actora actorb, persona personb, u v, i j, "
    "callingparty calledparty, callingnumber callednumber, callernumber calleenumber, "
    "aparty bparty"
)
PAIRS = [tuple(pair.split()) for pair in _PAIRS.split(", ")]
"""Names for the source and the target that go together."""

_NAMES = {
    "source": " ".join(source for source, _ in PAIRS),
    "target": " ".join(target for _, target in PAIRS),
    "actor": "actor user author customer member person buyer",
    "time": "timestamp, time datetime ts unixtime unixtimestamp epoch eventtime, date createdat "
    "created creationdate sentat sent occurredat when t at, day year",
    "labels": "labels, label tags tag, topics topic keywords keyword hashtags hashtag, "
    "categories category",
    "sign": "action op operation",
}
NAMES = {part: [rank.split() for rank in names.split(", ")] for part, names in _NAMES.items()}
"""For each part, its names in ranks: a column of an earlier rank wins over any later one."""

TIME_WORDS = frozenset(("time", "timestamp", "date", "datetime", "ts", "epoch", "unix"))
QUANTITY_WORDS = frozenset(
    ("amount", "value", "weight", "count", "rating", "score", "price", "duration", "bytes", "size")
)
_IDENTIFIER_WORDS = "id imei imsi msisdn iccid phone mobile number no account card serial code"
NO_TIME_WORDS = QUANTITY_WORDS | frozenset(_IDENTIFIER_WORDS.split())
"""Numbers under a header with one of these words are not taken for times, whatever their size."""

_LIKELY_TIMES = ((1e8, 4.1e9), (1e11, 4.1e12), (1e15, 2.2e15), (1e18, 2.2e18), (1.9e13, 2.1e13))
"""Unix time in each unit, and YYYYMMDDhhmmss. IMEIs and card numbers fall outside these."""
_NEO4J_TYPE = re.compile(
    r"(?<=\w):(?:string|int|long|float|double|(?:local)?(?:date)?time|date)(?:\[\]|\{.*)?$",
    re.IGNORECASE,
)
_WORD = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+")

_KNOWN = {name for ranks in NAMES.values() for rank in ranks for name in rank}
_LONG_NAMES = sorted(name for name in _KNOWN if len(name) > 1)  # `uid` is not `u`
_AFFIX = "id|user|node|actor|account|name|email|address|person|vertex|utc|unix|ms|seconds|iso|list"
_AFFIXED = re.compile(f"(?:{_AFFIX})*?({'|'.join(_LONG_NAMES)})(?:{_AFFIX})*")
_NUMBER, _GROUPED = re.compile(numbers.NUMBER), re.compile(numbers.GROUPED)


def plain_name(header: str) -> str:
    """A header without its case, spacing and punctuation."""
    return re.sub(r"[\W_]", "", header.casefold())


def known_name(header: str) -> str | None:
    """The usual name that a header spells: `source` for `Source ID`, `time` for `time (UTC)`."""
    untyped = _NEO4J_TYPE.sub("", header[:80])
    name = plain_name(re.sub(r"(?<=\w) ?[(\[].*", "", untyped))
    if name in _KNOWN:
        return name
    return match[1] if (match := _AFFIXED.fullmatch(name)) else None


def words(header: str) -> set[str]:
    """The words of a header in lower case: `start` and `time` for `StartTime` or `start_time`."""
    return {word.lower() for word in _WORD.findall(header[:80])}


def is_likely_time(cell: str) -> bool:
    """Whether a number is so like a Unix time that it can be taken for one without a header."""
    if _GROUPED.fullmatch(cell):
        return is_calendar_time(cell)
    if not _NUMBER.fullmatch(cell) or cell.startswith(("0", "+")):
        return False
    value = float(cell.replace(",", "."))
    return any(low <= value < high for low, high in _LIKELY_TIMES)


def is_number(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell.strip()))


def is_calendar_time(cell: str) -> bool:
    """Whether a cell is a date, or a number large enough to be a Unix time."""
    text = cell.strip()
    if _NUMBER.fullmatch(text):
        return float(text.replace(",", ".")) >= numbers.SMALLEST_UNIX_TIME
    if _GROUPED.fullmatch(text):
        return len(text) >= len("100,000,000")
    return any(map(str.isdigit, text[:20])) and is_date(text)
