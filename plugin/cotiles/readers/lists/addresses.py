"""The people in a From, To or Cc line.

`email.utils.getaddresses` gives up on what mail programs really export: semicolons, a surname and
a comma without quotes, and names that have no address.
"""

import re

_TOKEN = re.compile(r'"(?:[^"\\]|\\.)*+"|\([^()]*+\)|<[^<>]*+>|[,;|]|[^"(<,;|]++|.', re.DOTALL)
_ADDRESS = re.compile(r"""(?<![^\s<>()\[\]{},;:"])[^\s<>()\[\]{},;:"@]++@[^\s<>()\[\]{},;:"'@]++""")
_EMPTY_GROUP = re.compile(r".*:|<?undisclosed[- ]recipients>?", re.IGNORECASE)


def split_addresses(cell: str) -> list[str]:
    """Give each address in lower case, and the name of anybody who is listed without one."""
    people: list[str] = []
    name_parts: list[str] = []
    for tokens, separator in _entries(cell):
        text = " ".join("".join(tokens).split()).strip("\"' ")
        if addresses := _addresses(tokens):
            has_name = text.lower().strip("<>") not in addresses
            if name_parts and has_name and _is_surname_of(name_parts[-1], text):
                name_parts.pop()
            people += _names(name_parts)
            people += addresses
            name_parts = []
        elif text and not _EMPTY_GROUP.fullmatch(text):
            name_parts.append(text)
        if name_parts and separator != ",":
            people += _names(name_parts)
            name_parts = []
    return people


def _is_surname_of(before: str, entry: str) -> bool:
    """`Ash, Ann <ann@example.org>` is one person, and `Bob Birch, Ann Ash <…>` is two."""
    name = entry.partition("<")[0].strip()
    return " " not in before or " " not in name


def _names(parts: list[str]) -> list[str]:
    """`Ann Ash, Bob Birch` is two people, and `Ash, Ann` is one."""
    return parts if all(" " in part for part in parts) else [", ".join(parts)]


def _entries(cell: str) -> list[tuple[list[str], str]]:
    """Cut at the separators outside quotes and brackets. Each entry has the one that ends it."""
    entries = []
    tokens: list[str] = []
    for token in [*_TOKEN.findall(cell), ";"]:
        if token in (",", ";", "|"):
            entries.append((tokens, token))
            tokens = []
        else:
            tokens.append(token)
    return entries


def _addresses(tokens: list[str]) -> list[str]:
    """A display name or a comment can look like an address, so those are tried last."""
    bracketed = [token for token in tokens if token.startswith("<")]
    bare = [token for token in tokens if not token.startswith(('"', "("))]
    for some in (bracketed, bare, tokens):
        if found := _ADDRESS.findall(" ".join(some)):
            return [address.lower().lstrip("'") for address in found]
    return []
