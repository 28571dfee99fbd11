"""Formats that are not read, so that each is refused by its name and not taken for a table."""

import re

from cotiles.errors import InputError

_EXPORT = "Export its rows as CSV or Parquet"
_UNPACK = "Unpack it first"
_CONVERT = "Convert it to GraphML or GEXF, as Gephi can"

_BINARY = (
    (rb"%PDF-", "a PDF document", "Export the data behind it as CSV"),
    (rb"SQLite format 3\0", "an SQLite database", _EXPORT),
    (rb"(?s).{8}DUCK.\0", "a DuckDB database", _EXPORT),
    (rb"!BDN", "an Outlook mailbox", "Convert it to mbox, as readpst can"),
    (rb"Obj\x01", "an Avro file", _EXPORT),
    (rb"ORC(?s:.){0,40}\0", "an ORC file", _EXPORT),
    (rb"ARROW1\0|FEA1\0", "an Arrow or Feather file", _EXPORT),
    (rb"\x89HDF", "an HDF5 file", _EXPORT),
    (rb"RD[XA][23]\n|X\n\0\0\0", "data saved by R", _EXPORT),
    (rb"\x80[\x04\x05]\x95", "a Python pickle", _EXPORT),
    (rb"7z\xbc\xaf", "a 7z archive", _UNPACK),
    (rb"Rar!\x1a", "a RAR archive", _UNPACK),
    (rb"\x28\xb5\x2f\xfd", "compressed with Zstandard", _UNPACK),
    (rb"(?s).{257}ustar[\0 ]", "a tar archive", _UNPACK),
)
_CHAT_LINE = (
    r"\u200e?\[?\d{1,4}[./-]\d\d?[./-]\d{1,4},? \d\d?[:.]\d\d([:.]\d\d)?"
    r"(\s?[AaPp]\.?\s?[Mm]\.?)?(\] | [-\u2013] )"
)
_TEXT = (
    (
        _CHAT_LINE,
        "a chat log such as WhatsApp exports",
        "It does not say whom each message is for. Make rows of sender, recipient and time",
    ),
    (r"(?i)(%.*\n)*\*(vertices|network)\b", "a Pajek network", _CONVERT),
    (r"((//|#).*\n)*(strict\s+)?(di)?graph\b[^\n\[,]*\s*\{", "a Graphviz drawing", _CONVERT),
    (r"(?i)nodedef>", "a GDF network", _CONVERT),
    (r"(?i)dl\s+n\s*=", "a UCINET network", _CONVERT),
    (r"BEGIN:V(CALENDAR|CARD)", "a calendar or an address book", _EXPORT),
    (r"@\w+\{[^\s,]*,\s*\n", "a BibTeX bibliography", "Export it as CSV, for --participants"),
    (r"TY  - \w", "an RIS bibliography", "Export it as CSV, for --participants"),
    (r"commit [0-9a-f]{40}\b", "a git log", "Write rows of author, file and time, for --item"),
    (
        r"window\.YTD\.",
        "a part of one account's Twitter archive",
        "It does not name the author. Use tweets from the API, as JSON",
    ),
    (
        r"(?i)((--|//|/\*).*\n\s*)*(:begin\s|(create|merge) ?\(|unwind \[|insert into "
        r"|(create|drop) (table|constraint|database) )",
        "a Cypher or SQL script",
        "Run it in its database, and export the rows as CSV",
    ),
)


def refuse_unread_bytes(name: str, start: bytes) -> None:
    """Raise `InputError` if `start` begins a binary format that is known and not read."""
    for pattern, kind, remedy in _BINARY:
        if re.match(pattern, start):
            raise _refusal(name, kind, remedy)


def refuse_unread_text(name: str, start: str) -> None:
    """Raise `InputError` if `start` begins a text format that is known and not read."""
    for pattern, kind, remedy in _TEXT:
        if re.match(pattern, start.lstrip()):
            raise _refusal(name, kind, remedy)


def _refusal(name: str, kind: str, remedy: str) -> InputError:
    return InputError(f"{name} is {kind}, not a table of interactions that can be read. {remedy}.")
