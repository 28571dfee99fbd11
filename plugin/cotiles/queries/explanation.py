"""Why one actor has its scores: their parts, the interactions behind them, and their past."""

from typing import Any

import numpy as np

from cotiles.engine.snapshot import Snapshot
from cotiles.queries import lookup
from cotiles.queries.library import entry
from cotiles.queries.naming import named_explanation
from cotiles.queries.opening import require_results
from cotiles.scores.explanation import explain_actor
from cotiles.store.patterns.derived import events_behind
from cotiles.store.reading.rows import label_lists
from cotiles.store.reading.snapshots import processed_state, snapshot_at
from cotiles.store.store import Store
from cotiles.stream.interactions import Interaction
from cotiles.stream.time import to_datetime, to_micros

_WITHOUT_LIVE_EDGE = (
    *("contactFit", "labelFit", "nearestCommunity", "secondCommunity"),
    *("matchingLabels", "foreignLabels", "liveInteractions"),
)


def explain(store: Store, actor: Any, limit: int | None) -> dict[str, Any]:
    """With up to `limit` interactions: the live ones, or an inactive actor's last."""
    require_results(store)
    actor, limit = lookup.find_actor(store, actor), lookup.row_limit(limit)
    stored = entry("actor").run(store, actor=actor)[0]
    state, settings, clock = processed_state(store)
    # The service scores less often than it moves the clock, and it is the scores that we explain.
    clock = clock if state.scored_clock is None else state.scored_clock
    snapshot = snapshot_at(store, clock) if stored["outlierScore"] is not None else None
    if snapshot is not None and actor in snapshot.graph.position:
        evidence = _evidence(store, snapshot, snapshot.graph.position[actor], limit)
    else:
        last = entry("actor-interactions").run(store, actor=actor, limit=limit)
        evidence = dict.fromkeys(_WITHOUT_LIVE_EDGE) | {"interactions": last}
    if store.schema.mapping.patterns:
        _add_events(store, actor, evidence["interactions"])
    found = {
        **stored,
        "asOf": to_datetime(clock),
        "weight": settings.weight,
        "communities": entry("actor-communities").run(store, actor=actor),
        **evidence,
        "history": entry("actor-history").run(store, actor=actor),
    }
    return named_explanation(store, found)


def _evidence(store: Store, snapshot: Snapshot, row: int, limit: int) -> dict[str, Any]:
    parts, live = explain_actor(snapshot, row), snapshot.interactions
    own = np.flatnonzero((live.source == row) != (live.target == row))
    return {
        "contactFit": parts.contact_fit,
        "labelFit": parts.label_fit,
        "nearestCommunity": _near(store, parts.nearest, parts.in_nearest),
        "secondCommunity": _near(store, parts.second, parts.in_second),
        "matchingLabels": parts.matching_labels,
        "foreignLabels": parts.foreign_labels,
        "liveInteractions": len(own),
        "interactions": _interactions(snapshot, row, own[::-1][:limit]),
    }


def _add_events(store: Store, actor: Any, described: list[dict[str, Any]]) -> None:
    """Give each interaction the column `event`, which is None unless a pattern derived it."""
    timed = [row for row in described if row["timestamp"] is not None]
    rows = []
    for row in timed:
        ends = (actor, row["contact"]) if row["direction"] == "to" else (row["contact"], actor)
        [labels] = label_lists([row["labels"] or []], None)
        time = to_micros(row["timestamp"])
        rows.append(Interaction(*ends, time, labels, amount=row.get("amount")))
    for row in described:
        row["event"] = None
    for row, event in zip(timed, events_behind(store, actor, rows), strict=True):
        row["event"] = event


def _near(store: Store, community: int | None, contacts: int) -> dict[str, Any] | None:
    if community is None:
        return None
    found = entry("community").run(store, community=community)
    return {"id": community, "name": found[0]["name"] if found else None, "contacts": contacts}


def _interactions(snapshot: Snapshot, row: int, chosen: np.ndarray) -> list[dict[str, Any]]:
    """In the columns of the library's `actor-interactions`, and `amount` if there are amounts."""
    graph = snapshot.graph
    described: list[dict[str, Any]] = []
    for interaction in snapshot.interactions.take(chosen):
        sent = graph.position[interaction.source] == row
        contact = interaction.target if sent else interaction.source
        primary = snapshot.primary[graph.position[contact]]
        described.append(
            {
                "timestamp": to_datetime(interaction.time),
                "direction": "to" if sent else "from",
                "contact": contact,
                "contactCommunityId": int(snapshot.community_ids[primary])
                if primary >= 0
                else None,
                "labels": list(interaction.labels),
            }
        )
        if graph.amounts is not None:
            described[-1]["amount"] = interaction.amount
    return described
