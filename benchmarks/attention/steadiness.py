"""How steady the queue for attention is on real streams, looked at once a day."""

import argparse
import sys
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import pairwise
from statistics import fmean

import pandas as pd

from benchmarks.data import FOLDER, is_present
from benchmarks.foresight.streams import STREAMS, RealStream
from cotiles.attention.assessment import assess_actors
from cotiles.attention.ranking import STANDS_OUT
from cotiles.engine.model import Model
from cotiles.engine.snapshot import Snapshot
from cotiles.stream.time import DAY

NAMES = ("enron-topics", "sx-mathoverflow", "se-quantumcomputing")
DAYS = 60
SOON = 3


def daily_snapshots(stream: RealStream) -> Iterator[Snapshot]:
    """Yield the open window on each of the days before the stream's 80th percentile."""
    rows = stream.interactions(FOLDER)
    end = int(pd.Series(rows.time).quantile(0.8))
    model, fed = Model(stream.settings()), int(rows.time.min()) - 1
    for until in range(end - DAYS * DAY, end, DAY):
        for _ in model.feed(rows.between(fed, until), until):
            pass
        fed = until
        yield model.snapshot()


def figures(snapshots: Iterable[Snapshot]) -> dict[str, float]:
    """Count who enters each day, who leaves only to come back soon, and who is kept waiting."""
    queues, waiting = [], []
    for snapshot in snapshots:
        actors = pd.DataFrame(assess_actors(snapshot), index=snapshot.graph.actors)
        queues.append(set(actors.index[actors.needsAttention]))
        highest = actors[actors.attentionScore >= STANDS_OUT].nlargest(10, "attentionScore")
        waiting.append((~highest.needsAttention).sum())
    days = list(pairwise(queues))
    returns = [
        len((before - after) & set().union(*queues[day + 2 : day + 2 + SOON]))
        for day, (before, after) in enumerate(days)
    ]
    return {
        "in the queue": fmean(map(len, queues)),
        "enter a day": fmean(len(after - before) for before, after in days),
        "leave and soon return": fmean(returns),
        "of the ten highest, left out": fmean(waiting),
    }


def main() -> int:
    argparse.ArgumentParser(description=__doc__).parse_args()
    table = {}
    for name in NAMES:
        if is_present(FOLDER / STREAMS[name].folder):
            days = list(daily_snapshots(STREAMS[name]))
            table[name, "queue"] = figures(days)
            table[name, "no memory"] = figures(replace(day, closes=()) for day in days)
    if table:
        print(pd.DataFrame(table).T.round(2).to_string())
    return 0


if __name__ == "__main__":
    sys.exit(main())
