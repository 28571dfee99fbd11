"""Cells that hold labels, in each of the ways that lists get written."""

import ast
import json
import re
import warnings
from typing import NamedTuple, Self

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from cotiles.readers import limits
from cotiles.readers.values.cells import Fault, as_bytes, as_text, encode, to_numpy
from cotiles.readers.values.objects import OBJECT_LIST, values_of
from cotiles.stream.interactions import ranges, starts

_NO_LABELS = ("NA", "N/A", "#N/A", "<NA>", "NaN", "NULL", "None", "\\N", "set()")
_LABEL_KEYS = ("text", "tag", "hashtag", "name", "displayname", "label", "term", "title", "id")
_NOT_PLAIN = re.compile(r"\s*[\[{(<#]")
_MARKS = ",;|"
_SEPARATORS = re.compile(f"[{_MARKS}]")
_ANGLED = re.compile(r"(?:<[^<>]*>\s*)+")
_HASHTAGS = re.compile(r"#[^\s,;|]+(?:\s+#[^\s,;|]+)+")
_MEMBER = re.compile(
    r"""[\s,]*+("(?:[^"\\]|\\.)*+"|'(?:[^'\\]|\\.)*+'|[^\s,"'\[\]{}][^,\[\]{}]*+)[\s,]*+"""
)
_WHOLE_FLOAT = re.compile(r"\s*(-?\d+)\.0\s*")


class Labels(NamedTuple):
    """Row `i` has the next `counts[i]` entries of `codes`, which are positions in `names`."""

    names: list[str]
    counts: NDArray[np.int64]
    codes: NDArray[np.int32]

    @classmethod
    def of_lists(cls, lists: list[list[str]]) -> Self:
        position: dict[str, int] = {}
        codes = [position.setdefault(label, len(position)) for row in lists for label in row]
        counts = np.fromiter(map(len, lists), np.int64, len(lists))
        return cls(list(position), counts, np.array(codes, np.int32))

    @classmethod
    def none(cls, rows: int) -> Self:
        return cls([], np.zeros(rows, np.int64), np.empty(0, np.int32))

    def take(self, rows: NDArray) -> Self:
        counts = self.counts[rows]
        codes = self.codes[ranges(starts(self.counts)[:-1][rows], counts)]
        return self._replace(counts=counts, codes=codes)

    def merged(self, bounds: NDArray) -> Self:
        """The rows from each of `bounds` up to the next, as one."""
        return self._replace(counts=np.diff(starts(self.counts)[bounds]))

    def beside(self, other: Self) -> Self:
        """Each row with its own labels and those of the same row of `other`."""
        counts = self.counts + other.counts
        first = starts(counts)[:-1]
        codes = np.empty(counts.sum(), np.int32)
        codes[ranges(first, self.counts)] = self.codes
        codes[ranges(first + self.counts, other.counts)] = other.codes + len(self.names)
        return type(self)(self.names + other.names, counts, codes)


def split_labels(cell: str, separator: str | None = None) -> list[str] | None:
    """The labels in one cell, as written; None if it opens a list that cannot be read."""
    if separator:
        return cell.split(separator)
    text = cell.strip()
    if text in _NO_LABELS:
        return []
    if _ANGLED.fullmatch(text):
        return re.findall(r"<([^<>]*)>", text)
    if _HASHTAGS.fullmatch(text):
        return text.split()
    if OBJECT_LIST.match(text):
        return values_of(text, _LABEL_KEYS)
    if re.match(r"""[\[{(]\s*["']""", text):
        return list_members(text[1:-1]) if text[-1] in "]})" else None
    if text.startswith(("[[", "[{")):
        return None
    if re.fullmatch(r"\[[^\[\]]*\]|\{[^{}]*\}|\(\)", text):
        return list_members(text[1:-1])
    return _SEPARATORS.split(text)


def plain_number(label: str) -> str:
    """`3` for `3.0`, which is how pandas writes a column of whole numbers with a gap in it."""
    return match[1] if (match := _WHOLE_FLOAT.fullmatch(label)) else label


def read_labels(column: pa.Array, separator: str | None) -> tuple[Labels, list[Fault]]:
    faults = []
    if _is_flat_list(column.type):
        labels = _of_list_column(column)
    elif separator:
        labels = _of_list_column(pc.split_pattern(as_text(column), separator))
    elif plain := _split_plain(as_text(column)):
        labels = plain
    else:
        labels, unreadable = _split_each(as_text(column))
        remedy = 'Write them as a,b or ["a", "b"], or give --label-separator'
        faults.append(Fault(unreadable, "the labels are not a flat list", remedy))
    labels = labels._replace(names=[plain_number(name) for name in labels.names])
    return labels, faults + _limit_faults(labels)


def list_members(text: str) -> list[str] | None:
    """The members of a list from JSON, Python, NumPy, Cypher or PostgreSQL, without brackets."""
    members, position, text = [], 0, text.strip()
    while position < len(text):
        if not (match := _MEMBER.match(text, position)):
            return None
        member, position = match[1].strip(), match.end()
        if member[0] in "\"'":
            if (unquoted := _unquote(member)) is None or text.startswith(":", position):
                return None
            members.append(unquoted)
        elif member not in ("null", "nan", *_NO_LABELS):
            members += _SEPARATORS.split(member)
    return members


def _unquote(literal: str) -> str | None:
    if "\\" not in literal:
        return literal[1:-1]
    for parse in (json.loads, ast.literal_eval):
        try:
            with warnings.catch_warnings(action="ignore"):
                text: str = parse(literal)
            text.encode()
        except (ValueError, SyntaxError):
            continue
        return text
    return None


def _is_flat_list(kind: pa.DataType) -> bool:
    is_list = pa.types.is_list(kind) or pa.types.is_large_list(kind)
    return is_list and not pa.types.is_nested(kind.value_type)


def _of_list_column(lists: pa.Array) -> Labels:
    names, codes = encode(as_text(lists.flatten()))
    counts = to_numpy(pc.list_value_length(lists).fill_null(0)).astype(np.int64)
    return Labels(names.to_pylist(), counts, codes)


def _split_plain(text: pa.Array) -> Labels | None:
    """All cells at once; None if any has brackets or the like, and needs reading by itself."""
    pieces, counts = _cut_before(text, _MARKS)
    written, codes = encode(pieces)
    # Only a cell's first piece has no separator before it, and that one tells the cell's form.
    if any(map(_NOT_PLAIN.match, written.to_pylist())):
        return None
    if _is_no_label(written).any() and (blank := _is_no_label(text)).any():
        return _split_plain(pc.if_else(blank, "", text))
    names, recoding = encode(pc.ascii_ltrim(written, _MARKS))
    return Labels(names.to_pylist(), counts, recoding.take(codes))


def _cut_before(text: pa.Array, marks: str) -> tuple[pa.Array, NDArray[np.int64]]:
    """The cells cut before each mark, and how many pieces each gives. No text is copied."""
    content, offsets = as_bytes(text)
    letters = content[offsets[0] : offsets[-1]]
    is_cut = np.zeros(len(letters) + 1, bool)
    is_cut[offsets - offsets[0]] = True
    for mark in marks.encode():
        is_cut[:-1] |= letters == mark
    cuts = np.flatnonzero(is_cut).astype(np.int32)
    pieces = pa.StringArray.from_buffers(len(cuts) - 1, pa.py_buffer(cuts), pa.py_buffer(letters))
    return pieces, np.diff(cuts.searchsorted(offsets - offsets[0]))


def _is_no_label(text: pa.Array) -> NDArray[np.bool_]:
    return to_numpy(pc.is_in(pc.utf8_trim_whitespace(text), pa.array(_NO_LABELS)))


def _split_each(text: pa.Array) -> tuple[Labels, NDArray[np.bool_]]:
    cells, codes = encode(text)
    lists = [split_labels(cell) for cell in cells.to_pylist()]
    unreadable = np.array([labels is None for labels in lists], bool)
    return Labels.of_lists([labels or [] for labels in lists]).take(codes), unreadable[codes]


def _limit_faults(labels: Labels) -> list[Fault]:
    remedy = "If the column is free text, name it with --text"
    problem = f"there are more than {limits.LABELS_PER_INTERACTION:,} labels"
    faults = [Fault(labels.counts > limits.LABELS_PER_INTERACTION, problem, remedy)]
    too_long = np.array([len(name) > limits.LABEL_LENGTH for name in labels.names], bool)
    if too_long.any():
        rows = np.zeros(len(labels.counts), bool)
        rows[np.repeat(np.arange(len(rows)), labels.counts)[too_long[labels.codes]]] = True
        problem = f"a label is longer than {limits.LABEL_LENGTH:,} characters"
        faults.append(Fault(rows, problem, remedy))
    return faults
