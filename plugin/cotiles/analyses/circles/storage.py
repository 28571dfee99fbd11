"""What AMEN reads from the graph beyond the stream, and what it writes."""

from collections.abc import Sequence
from itertools import chain
from typing import Any

import pandas as pd

from cotiles.store.store import Store
from cotiles.store.writeback.features import FeatureWriter
from cotiles.stream.interactions import ActorId
from cotiles.stream.time import to_datetime

_ACTORS_AT_ONCE = 10_000


def read_properties(
    store: Store, actors: list[ActorId], names: Sequence[str]
) -> dict[ActorId, dict[str, Any]]:
    """The name of every property that each actor has, with its value if it is one of `names`."""
    rows = chain.from_iterable(
        store.read(
            "analyses/circles/properties", ids=actors[at : at + _ACTORS_AT_ONCE], names=list(names)
        )
        for at in range(0, len(actors), _ACTORS_AT_ONCE)
    )
    return {row["actor"]: dict(row["properties"]) for row in rows}


def write_communities(writer: FeatureWriter, table: pd.DataFrame) -> None:
    values = table.set_index("communityId")[["normality", "focus", "focusWeights"]]
    writer.communities(values.to_dict("index"))


def write_neighbourhoods(writer: FeatureWriter, table: pd.DataFrame) -> None:
    writer.actors(
        {
            row["actor"]: {
                "neighbourhoodNormality": row["normality"],
                "neighbourhoodFocus": row["focus"],
            }
            for row in table.to_dict("records")
        }
    )


def write_circles(writer: FeatureWriter, ego: ActorId, at: int, table: pd.DataFrame) -> None:
    """In place of those that the ego had."""
    circles = table.to_dict("records")
    writer.write("analyses/circles/write", ego=ego, at=to_datetime(at), circles=circles)
