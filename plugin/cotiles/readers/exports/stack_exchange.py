"""A Stack Exchange dump as interactions, as in section 5.1 of the COTILES outlier paper.

An answer goes from its author to the asker, and a comment from its author to the post's. Both
carry the question's tags or, in a dump without tags, labels made from its title. Rows are
streamed; only each post's owner and each question's topic are held.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from cotiles.errors import InputError
from cotiles.readers.headers import plain_name
from cotiles.readers.table import Chunk, Columns, Table
from cotiles.readers.values.cells import as_text, lengths, matches, to_numpy

_NO_POST = -1
_ANSWER = 2
_FABRICATED = (1_000_000_001, 1_000_000_010)
"""The ids of two posts of user -1 that recent dumps add, dated the day that the dump was made."""
_REPLIES = {"posts": ("OwnerUserId", "ParentId"), "comments": ("UserId", "PostId")}
"""In each table, who replies and to which post."""


def are_posts(table: Table) -> bool:
    """Whether a table has the columns of posts, as a download from the Data Explorer does."""
    needed = {"id", "posttypeid", "parentid", "owneruserid", "creationdate"}
    return needed <= {plain_name(title) for title in table.header or ()}


def open_dump(tables: dict[str, Table]) -> list[Table]:
    """`tables` are the dump's `posts` and, if it has them, its `comments`."""
    posts = _Posts(tables["posts"])
    dump = f"Stack Exchange dump: answers{' and comments' if len(tables) > 1 else ''}"
    return [
        replace(
            table,
            header=[_REPLIES[kind][0], "the post's owner", "CreationDate", "Tags", "Title"],
            chunks=partial(_replies, table, kind, posts),
            facts={"format": f"{dump}, {table.facts['format']}"},
            columns=Columns(0, 1, 2, labels=3) if posts.has_tags else Columns(0, 1, 2, text=4),
        )
        for kind, table in tables.items()
    ]


class _Posts:
    """The posts in the order of their ids."""

    def __init__(self, table: Table) -> None:
        parts = [self._columns(table, chunk) for chunk in table.chunks() if len(chunk)]
        if not parts:
            raise InputError(f"{table.name} holds no posts. Check that the dump is complete.")
        posts = pa.concat_tables(parts).sort_by("id").combine_chunks()
        self.ids = posts["id"].to_numpy()
        self.owners, self.tags, self.titles = (
            posts[name].chunk(0) for name in ("owner", "tags", "title")
        )
        self.has_tags = bool(lengths(self.tags).any())
        parents = self.find(posts["parent"].to_numpy())
        self.questions = np.where(parents == _NO_POST, np.arange(len(parents)), parents)

    def find(self, ids: NDArray[np.int64]) -> NDArray[np.int64]:
        rows = np.searchsorted(self.ids, ids).clip(max=len(self.ids) - 1)
        return np.where((self.ids[rows] == ids) & (ids != _NO_POST), rows, _NO_POST)

    @staticmethod
    def _columns(table: Table, chunk: Chunk) -> pa.Table:
        wide = pa.large_string()
        columns = {
            "id": _numbers(_cells(table, chunk, "Id")),
            "parent": _numbers(_cells(table, chunk, "ParentId")),
            "owner": _users(_cells(table, chunk, "OwnerUserId")),
            "tags": _cells(table, chunk, "Tags", optional=True).cast(wide),
            "title": _cells(table, chunk, "Title", optional=True).cast(wide),
        }
        return pa.table(columns)


def _replies(table: Table, kind: str, posts: _Posts) -> Iterator[Chunk]:
    author_column, post_column = _REPLIES[kind]
    for chunk in table.chunks():
        authors = _users(_cells(table, chunk, author_column))
        rows = posts.find(_numbers(_cells(table, chunk, post_column)))
        owners = posts.owners.take(rows.clip(min=0))
        is_reply = np.ones(len(chunk), bool)
        if kind == "posts":
            is_reply = _numbers(_cells(table, chunk, "PostTypeId")) == _ANSWER
        is_fabricated = np.isin(posts.ids[rows], _FABRICATED) & (rows != _NO_POST)
        is_fabricated &= to_numpy(pc.equal(owners, "-1"))
        if kind == "posts":
            has_its_id = np.isin(_numbers(_cells(table, chunk, "Id")), _FABRICATED)
            is_fabricated |= has_its_id & to_numpy(pc.equal(authors, "-1"))
        fabricated = is_reply & is_fabricated
        is_reply &= ~is_fabricated
        orphaned = is_reply & (rows == _NO_POST)
        anonymous = is_reply & ~orphaned & ((lengths(authors) == 0) | (lengths(owners) == 0))
        kept = is_reply & ~orphaned & ~anonymous
        questions = posts.questions[rows[kept]]
        cells = [column.filter(kept) for column in (authors, owners)]
        cells.append(_cells(table, chunk, "CreationDate").filter(kept))
        cells += [posts.tags.take(questions), posts.titles.take(questions)]
        skipped = Counter(
            {
                "the post is not in the dump": int(orphaned.sum()),
                "the post was fabricated for the dump": int(fabricated.sum()),
                "a user is deleted or anonymous": int(anonymous.sum()),
            }
        )
        yield Chunk.of_arrays(
            cells, chunk.lines[kept], unreadable=chunk.unreadable, skipped=skipped
        )


def _cells(table: Table, chunk: Chunk, name: str, optional: bool = False) -> pa.Array:
    header = [plain_name(title) for title in table.header or ()]
    if plain_name(name) in header:
        return pc.utf8_trim_whitespace(as_text(chunk.column(header.index(plain_name(name)))))
    if optional:
        return pa.repeat("", len(chunk))
    raise InputError(
        f"{table.name} has no column {name}, as a Stack Exchange dump would. If the folder is not "
        "one, name the files to read."
    )


def _users(cells: pa.Array) -> pa.Array:
    """A dump that has been through pandas has `12.0` for 12; one through R has NA for nobody."""
    return pc.replace_substring_regex(cells, r"\.0$|^(NA|NULL)$", "")


def _numbers(cells: pa.Array) -> NDArray[np.int64]:
    digits = _users(cells)
    is_number = matches(digits, r"^\d{1,18}$")
    return to_numpy(pc.if_else(is_number, digits, str(_NO_POST)).cast(pa.int64()))
