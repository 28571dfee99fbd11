"""Writes the results of the forecast and of the other methods beside the model's own.

These need no lease, so they work beside a service. They are fenced by the model's generation
instead: results from before a rebuild or an uninstall are never written after it.
"""

import logging
import math
from collections.abc import Mapping
from copy import copy
from typing import Any

from cotiles.engine.snapshot import Snapshot
from cotiles.errors import CotilesError, InputError
from cotiles.scores.recency import last_seen
from cotiles.store.locking.fence import Fence
from cotiles.store.locking.writer import writing
from cotiles.store.names import FEATURES
from cotiles.store.reading.snapshots import processed_state
from cotiles.store.reading.state import read_state
from cotiles.store.store import Store
from cotiles.store.times import epoch
from cotiles.store.upkeep.foreign import refuse_foreign_names
from cotiles.store.upkeep.migrations import migrate
from cotiles.store.upkeep.removal import erase
from cotiles.stream.interactions import ActorId

log = logging.getLogger(__name__)

Values = Mapping[str, Any]

FORECASTS = ("forecast", "dropoutReason", "silence")
"""The features that `cotiles forecast` writes. They all go once the clock is a window further."""
_OF_MEMBERS_ONLY = ("forecast", "dropoutReason")


class FeatureWriter(Fence):
    """Writes the results of one method.

    Make it before reading what the results are computed from, so that it can refuse to write them
    if the model has been rebuilt since.

    Args:
        store: The model's store.
        feature: The method's name, under which `FEATURES` has the names that it writes.
    """

    def __init__(self, store: Store, feature: str) -> None:
        super().__init__(store)
        state, _, self._clock = processed_state(store)
        migrate(store)
        self._generation = state.generation
        self._claimed = state.features
        self._claim(feature)

    def _claim(self, feature: str) -> None:
        """Make this the writer of a feature, unless the application uses one of its names."""
        self._feature = feature
        self._names = FEATURES[feature]
        if feature not in self._claimed:
            claim_feature(self, feature)
            self._claimed = (*self._claimed, feature)

    def run(self, statement: str, /, **parameters: Any) -> dict[str, Any]:
        """Run a rendered statement, or raise if the model's generation has changed."""
        own = {"prefix": self.store.schema.prefix, "generation": self._generation}
        rows = self.store.database.write(
            self.fenced("store/features/fence", statement), own | parameters
        )
        if not rows:
            raise CotilesError("The model was rebuilt or uninstalled meanwhile. Run this again.")
        return rows[0]

    def actors(self, values: Mapping[ActorId, Values], *, replace: bool = True) -> None:
        """Write actors' properties. With `replace`, every other actor loses the feature's.

        An actor that has gone inactive meanwhile gets none, nor does a non-member get a forecast.
        """
        own = self.store.schema.own
        keys = list(map(own, self._names.actor_properties))
        rows = [
            {"id": actor, "values": {own(key): _storable(value) for key, value in row.items()}}
            for actor, row in values.items()
        ]
        if replace:
            found = self.store.read("store/features/actors_with", keys=keys)
            others = (row["id"] for row in found if row["id"] not in values)
            rows += [{"id": actor, "values": dict.fromkeys(keys)} for actor in others]
        with writing(self) as writer:
            writer.send_rows(
                "store/features/write_actors",
                rows,
                keys=keys,
                roles=["core", "periphery"]
                + ([] if self._feature in _OF_MEMBERS_ONLY else ["none"]),
                forecastAt=self._clock if self._feature in FORECASTS else None,
            )

    def replace_feature(self, feature: str, values: Mapping[ActorId, Values]) -> None:
        """Replace the actors' properties of any feature, under this writer's generation.

        Its names are claimed only once there is something to write. If the application uses one
        of them, the feature is left out with a warning.
        """
        if not values and feature not in self._claimed:
            return
        writer = copy(self)
        try:
            writer._claim(feature)
        except InputError as refusal:
            names = ", ".join(FEATURES[feature].actor_properties)
            log.warning("Not written: %s. %s", names, refusal)
            return
        writer.actors(values)

    def communities(self, values: Mapping[int, Values]) -> None:
        """Write communities' properties. A community that has ended meanwhile gets none."""
        rows = [
            {"id": community, "values": {key: _storable(value) for key, value in row.items()}}
            for community, row in values.items()
        ]
        with writing(self) as writer:
            writer.send_rows("store/features/write_communities", rows)

    def clear(self) -> None:
        """Remove all that the feature has written."""
        erase(self, self._names)


def claim_feature(fence: Fence, feature: str) -> None:
    """Record that a feature's names are ours, or raise `InputError` if the application has one."""
    names = FEATURES[feature]
    refuse_foreign_names(fence.store, names)
    keys = list(map(fence.store.schema.own, names.actor_properties))
    fence.write("store/features/claim", feature=feature, keys=keys)


def retire_forecast(fence: Fence, clock: int | None, window: int) -> None:
    """Remove the forecast once the clock is outside the one window that it looked ahead."""
    state = read_state(fence.store)
    if state is None or (made := state.forecast_at) is None:
        return
    if clock is None or not made <= clock < made + window:
        for feature in FORECASTS:
            if feature in state.features:
                erase(fence, FEATURES[feature])
        fence.write("store/features/forget_forecast", made=made)


def update_forecast(fence: Fence, snapshot: Snapshot) -> None:
    """Take the risk of silence from who has spoken. Call it before the scores are written.

    A late or erased interaction that moves an actor's `lastSeenAt` outdates its risk too.
    """
    state = read_state(fence.store)
    if state is None or state.forecast_at is None or "silence" not in state.features:
        return
    no_risk = dict.fromkeys(map(fence.store.schema.own, FEATURES["silence"].actor_properties))
    stored = {row["id"]: row["lastSeenAt"] for row in fence.store.read("store/features/last_seen")}
    # The forecast may have known of interactions that the last scoring did not.
    scored_at = state.scored_clock if "lastSeen" in state.features else None
    rows = []
    for actor, seen in zip(snapshot.graph.actors, last_seen(snapshot.graph).tolist(), strict=True):
        if actor not in stored:
            continue
        was_scored = scored_at is not None and seen <= scored_at and stored[actor] is not None
        if seen > state.forecast_at or (was_scored and stored[actor] != epoch(seen)):
            rows.append({"id": actor, "values": no_risk})
    with writing(fence) as writer:
        writer.send_rows("store/features/write_actors", rows, keys=[], roles=[], forecastAt=None)


def _storable(value: Any) -> Any:
    """NaN means that there is no value, so the property is left out."""
    return None if isinstance(value, float) and math.isnan(value) else value
