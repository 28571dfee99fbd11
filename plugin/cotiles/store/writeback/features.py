"""Writes the results of the forecast and of the other methods beside the model's own.

These need no lease, so they work beside a service. They are fenced by the model's generation
instead: results from before a rebuild or an uninstall are never written after it.
"""

import math
from collections.abc import Mapping
from typing import Any

from cotiles.errors import CotilesError
from cotiles.store.locking.fence import Fence
from cotiles.store.locking.writer import writing
from cotiles.store.names import FEATURES
from cotiles.store.reading.snapshots import processed_state
from cotiles.store.reading.state import read_state
from cotiles.store.store import Store
from cotiles.store.upkeep.foreign import refuse_foreign_names
from cotiles.store.upkeep.migrations import migrate
from cotiles.store.upkeep.removal import erase
from cotiles.stream.interactions import ActorId

Values = Mapping[str, Any]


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
        self._names = FEATURES[feature]
        self._is_forecast = feature == "forecast"
        if feature not in state.features:
            refuse_foreign_names(store, self._names)
            keys = list(map(store.schema.own, self._names.actor_properties))
            self.write("store/features/claim", feature=feature, keys=keys)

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
                roles=["core", "periphery"] + ([] if self._is_forecast else ["none"]),
                forecastAt=self._clock if self._is_forecast else None,
            )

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


def retire_forecast(fence: Fence, clock: int | None, window: int) -> None:
    """Remove the forecast once the clock is outside the one window that it looked ahead."""
    state = read_state(fence.store)
    made = state.forecast_at if state else None
    if made is not None and (clock is None or not made <= clock < made + window):
        erase(fence, FEATURES["forecast"])
        fence.write("store/features/forget_forecast", made=made)


def _storable(value: Any) -> Any:
    """NaN means that there is no value, so the property is left out."""
    return None if isinstance(value, float) and math.isnan(value) else value
