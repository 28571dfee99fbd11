"""An anomaly goes when an actor that it names is forgotten."""

import ast
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from cotiles.pipeline.erasure.mentions import Departed, Listing, Mention
from cotiles.pipeline.erasure.traces import Trace, delete_results
from cotiles.store.locking.fence import Fence
from cotiles.store.store import Store


def _actors_of_anomaly(anomaly: dict[str, Any]) -> list[Mention]:
    """An anomaly that has no object is known by its time and the list of its actors."""
    mentions: list[Mention] = [Listing(edge, " -- ") for edge in anomaly["edges"]]
    if anomaly["object"] is None:
        _, _, listed = anomaly["id"].partition(" ")
        with suppress(SyntaxError, ValueError, TypeError):  # An edited id must not stop the jobs.
            mentions += [actor for actor in ast.literal_eval(listed) if type(actor) in (str, int)]
    return mentions


def _actors_in_anomalies(store: Store) -> Iterator[Mention]:
    for anomaly in store.read("store/forget/anomalies"):
        yield from _actors_of_anomaly(anomaly)


def _erase_anomalies(fence: Fence, departed: Departed) -> bool:
    ids = [
        anomaly["id"]
        for anomaly in fence.store.read("store/forget/anomalies")
        if anomaly["object"] in departed.spellings
        or any(map(departed.includes, _actors_of_anomaly(anomaly)))
    ]
    return delete_results(fence, "Anomaly", "id", ids)


TRACES = (Trace(_erase_anomalies, _actors_in_anomalies),)
