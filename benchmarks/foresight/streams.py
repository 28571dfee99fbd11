"""The real streams, each with the ttl and window that its pace needs."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from datetime import timedelta
from itertools import combinations
from pathlib import Path

import numpy as np
import pandas as pd

from cotiles.readers import read
from cotiles.settings.model import ModelSettings
from cotiles.stream.interactions import Interactions
from cotiles.stream.time import DAY, SECOND


@dataclass(frozen=True)
class RealStream:
    """How to read a stream from the folder of data, and how to follow it.

    Attributes:
        folder: The stream's folder within the data.
        load: Reads the interactions from that folder.
        ttl: The ttl in days.
        window: The window in days.
        windows: How many windows to follow, or None for all.
    """

    folder: str
    load: Callable[[Path], Interactions]
    ttl: int = 60
    window: int = 30
    windows: int | None = None

    def interactions(self, data: Path) -> Interactions:
        """Read the stream, up to the end of the last window that is followed."""
        rows = self.load(data / self.folder)
        if self.windows is None:
            return rows
        start = rows.time.min() // DAY * DAY
        return rows.take(rows.time < start + self.windows * self.window * DAY)

    def settings(self, **changes: object) -> ModelSettings:
        """The default settings at this stream's pace."""
        pace = {"ttl": timedelta(days=self.ttl), "window": timedelta(days=self.window)}
        return ModelSettings.model_validate(pace | changes)


def _as_read(source: Path) -> Interactions:
    return read(source).interactions


def _unlabelled(path: Path, separator: str = " ", time_column: int = 2) -> Interactions:
    table = pd.read_csv(path, sep=separator, header=None)
    time = table[time_column].astype(np.int64) * SECOND
    return Interactions.from_columns(table[0].tolist(), table[1].tolist(), time)


def _enron(folder: Path) -> Interactions:
    table = pd.read_csv(folder / "derived-edges.csv", parse_dates=["time"])
    table = table[table["time"] >= "1999"]
    time = table["time"].to_numpy("datetime64[us]").astype(np.int64)
    labels = [[str(topic)] if topic > 0 else [] for topic in table["ldc_topic"]]
    return Interactions.from_columns(table["from"].tolist(), table["to"].tolist(), time, labels)


def _institute(folder: Path) -> Interactions:
    """A gap of nine months follows the first 46 million seconds."""
    rows = _unlabelled(folder / "email-Eu-core-temporal.txt.gz")
    return rows.take(rows.time < 46_000_000 * SECOND)


def _travel(folder: Path) -> Interactions:
    """The dump has lost its questions' tags, so a label is a word of the title that is a tag."""
    tags = set(pd.read_csv(folder / "Tags.csv.gz")["TagName"])
    posts = pd.read_csv(folder / "Posts.csv.gz", index_col="Id")
    comments = pd.read_csv(folder / "Comments.csv.gz")
    titles = posts["Title"].fillna(posts["ParentId"].map(posts["Title"])).fillna("")
    labels = titles.map(lambda title: sorted(tags & set(re.findall(r"[\w-]+", title.lower()))))
    answers = posts[posts["PostTypeId"] == 2]
    answers = answers.rename(columns={"OwnerUserId": "UserId", "ParentId": "PostId"})
    replies = pd.concat([answers, comments], ignore_index=True)
    replies["Owner"] = replies["PostId"].map(posts["OwnerUserId"])
    replies = replies.dropna(subset=["UserId", "Owner"])
    return Interactions.from_columns(
        replies["UserId"].astype(int).tolist(),
        replies["Owner"].astype(int).tolist(),
        pd.to_datetime(replies["CreationDate"]).to_numpy("datetime64[us]").astype(np.int64),
        replies["PostId"].map(labels).tolist(),
    )


def _co_authors(_: Path) -> Interactions:
    """A generated stream of papers, each a small clique, over twelve windows of 30 days.

    Forty fields have eight labs of ten authors each. An author of a paper is from its lead's lab
    with probability 0.7, from the lead's field with 0.25, and otherwise from anywhere.
    """
    draw = np.random.default_rng(0)
    lab, field, authors = 10, 80, 3200
    activity = draw.lognormal(0, 0.8, authors)
    rows = []
    for lead in draw.choice(authors, 4800, p=activity / activity.sum()).tolist():
        team = {lead}
        for circle in draw.choice([lab, field, authors], draw.integers(1, 5), p=[0.7, 0.25, 0.05]):
            first = lead // circle * circle
            odds = activity[first : first + circle]
            team.add(int(first + draw.choice(circle, p=odds / odds.sum())))
        time = int(draw.integers(360 * DAY))
        rows += [(one, other, time) for one, other in combinations(sorted(team), 2)]
    return Interactions.from_rows(rows)


STREAMS = {
    "enron-topics": RealStream("enron-topics", _enron),
    "email-Eu-core-temporal": RealStream("email-eu-core", _institute),
    "sx-mathoverflow": RealStream(
        "sx-mathoverflow", lambda folder: _unlabelled(folder / "sx-mathoverflow.txt.gz"), windows=48
    ),
    "se-travel-2017": RealStream("se-travel-2017", _travel, windows=48),
    "se-quantumcomputing": RealStream("se-quantumcomputing", _as_read),
    "cross-validated": RealStream(
        "cross-validated", lambda folder: _as_read(folder / "interactions.tsv"), 365, 180
    ),
    "bitcoin-otc": RealStream(
        "bitcoin-otc",
        lambda folder: _unlabelled(folder / "soc-sign-bitcoinotc.csv.gz", ",", 3),
        ttl=180,
        window=90,
    ),
    "co-authors": RealStream("", _co_authors),
}
"""The streams on which the defaults were chosen."""


def _later_mathoverflow(folder: Path) -> Interactions:
    rows = _unlabelled(folder / "sx-mathoverflow.txt.gz")
    return rows.take(rows.time >= rows.time.min() + 54 * 30 * DAY)


def _later_travel(folder: Path) -> Interactions:
    """Its labels are the keywords that the reader makes from the titles."""
    rows = _as_read(folder)
    return rows.take(rows.time >= rows.time.min() + 50 * 30 * DAY)


def _department(folder: Path) -> Interactions:
    rows = _unlabelled(folder / "email-Eu-core-temporal-Dept1.txt.gz")
    return rows.take(rows.time < 46_000_000 * SECOND)


HELD_OUT = {
    "sx-mathoverflow, later": RealStream("sx-mathoverflow", _later_mathoverflow),
    "se-travel-2017, later": RealStream("se-travel-2017", _later_travel),
    "se-beer": RealStream("se-beer", _as_read, 365, 180),
    "one department's e-mail": RealStream("email-eu-core", _department, 14, 7),
}
"""The streams that played no part in choosing the defaults."""
