"""Mail as programs keep it: an mbox file, or a folder of `.eml` files. Only the headers are held.

A message goes from its sender to each recipient. On a mailing list it goes to the author of the
message that it answers, since the address of the list would only make everybody its neighbour.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from email.errors import HeaderParseError
from email.header import decode_header, make_header
from email.parser import HeaderParser
from email.utils import parsedate_to_datetime
from functools import partial
from typing import NamedTuple

from cotiles.readers import limits
from cotiles.readers.formats.files import File, unpacked
from cotiles.readers.lists.addresses import split_addresses
from cotiles.readers.table import Columns, Table, table_of_rows
from cotiles.readers.text.words import telling_words

_HEADER = ["From", "To", "Cc", "Bcc", "In-Reply-To", "Date", "Subject"]
# The time tells this line from a sentence that begins with "From" and was not escaped.
_ENVELOPE = re.compile(rb"From (?:.* )?(\w{3} \w{3} +\d\d? \d\d:\d\d.*\d{4}.*?)\s*$|From -?\s*$")
_FIELD = re.compile(rb"[!-9;-~]+:")
_PREFIXES = re.compile(r"^(\s*((re|fwd?|aw|wg|sv)\s*:|\[[^\]]*\]))+\s*", re.IGNORECASE)
_DISGUISED = re.compile(r"^(\S+) (?:at|en|em) (\S+)(?= \(|$)")
_INDEX = re.compile(r".*\.msf|table_of_contents")
_MESSAGE_ID = re.compile(r"<([^<>]+)>")


class _Mail(NamedTuple):
    message_id: str
    sender: str
    recipients: list[str]
    """The To, Cc and Bcc lines."""
    answers: str
    """The id of the message that it answers, if it was sent to a list."""
    date: str
    subject: str


def mail_files(files: Sequence[File]) -> list[File]:
    """Pick the mailboxes and single messages, unless other data lies among them."""
    boxes = [file for file in files if not _INDEX.fullmatch(file.base_name)]
    return boxes if all(map(_is_mail, boxes)) else []


def open_mail(name: str, files: Iterable[File]) -> Table:
    """Read the messages in `files`, each of which is an mbox or one message, as one table."""
    mails = [_read_mail(*found) for file in files for found in _header_blocks(unpacked(file))]
    authors = {mail.message_id: mail.sender for mail in mails if mail.message_id}
    rows = [
        [mail.sender, *mail.recipients, authors.get(mail.answers, ""), mail.date, mail.subject]
        for mail in mails
    ]
    table = table_of_rows(name, _HEADER, rows, {"format": "mail"}, unit="message")
    has_topics = any(telling_words(subject) for _, *others, _, subject in rows if any(others))
    columns = Columns(source=0, target=1, time=5, text=6 if has_topics else None)
    return table.knowing(columns, recipients=(1, 2, 3, 4), may_be_empty=True)


def _is_mail(file: File) -> bool:
    """An mbox begins with the line that opens a message, and then a header."""
    if file.base_name.endswith(".eml"):
        return True
    first, _, rest = file.unpacked_head(4096).lstrip(b"\xef\xbb\xbf\r\n").partition(b"\n")
    return bool(_ENVELOPE.match(first) and _FIELD.match(rest))


def _header_blocks(file: File) -> Iterator[tuple[bytes, str]]:
    """Give each message's headers and its time of delivery.

    `mailbox.mbox` needs a file on disk, so it cannot read a compressed archive or a pipe.
    """
    headers: list[bytes] = []
    delivered, is_in_headers = "", True
    with file.open() as stream:
        for raw in iter(partial(stream.readline, limits.ROW_LENGTH), b""):
            line = raw.removeprefix(b"\xef\xbb\xbf")
            if envelope := _ENVELOPE.match(line):
                if headers:
                    yield b"".join(headers), delivered
                headers, is_in_headers = [], True
                delivered = (envelope[1] or b"").decode("ascii", "replace")
            elif is_in_headers and line.strip():
                headers.append(line)
            elif headers:
                is_in_headers = False
    if headers:
        yield b"".join(headers), delivered


def _read_mail(block: bytes, delivered: str) -> _Mail:
    try:
        text = block.decode()
    except UnicodeError:
        text = block.decode("cp1252", "replace")
    message = HeaderParser().parsestr(text)

    def field(name: str) -> str:
        return " ".join(", ".join(message.get_all(name, [])).split())

    list_addresses = split_addresses(f"{field('List-Post')};{field('X-Mailing-List')}")
    recipients = [
        "; ".join(who for who in split_addresses(field(name)) if who not in list_addresses)
        for name in ("To", "Cc", "Bcc")
    ]
    is_to_list = bool(list_addresses) or not field("To")
    parents = _MESSAGE_ID.findall(field("In-Reply-To"))
    parents += reversed(_MESSAGE_ID.findall(field("References")))
    # The archives of Mailman write `ann at example.org (Ann Ash)`.
    senders = split_addresses(_DISGUISED.sub(r"\1@\2", field("From")))
    return _Mail(
        message_id=field("Message-ID").strip("<>"),
        sender=senders[0] if senders else "",
        recipients=recipients,
        answers=parents[0] if parents and is_to_list else "",
        date=_iso_date(field("Date") or delivered),
        subject=_PREFIXES.sub("", _decoded(field("Subject"))),
    )


def _iso_date(written: str) -> str:
    """A date that cannot be read stays as it is, to be reported as a bad row."""
    try:
        moment = parsedate_to_datetime(written)
    except (ValueError, OverflowError):
        return written
    is_utc = moment.tzinfo is None and "-0000" in written
    return moment.isoformat() + ("Z" if is_utc else "")


def _decoded(subject: str) -> str:
    try:
        return str(make_header(decode_header(subject))).encode(errors="replace").decode()
    except (HeaderParseError, LookupError, ValueError):
        return subject
