"""Scores the actors that a tick touched, without a look at the others."""

from functools import cached_property
from typing import Literal

from cotiles.engine.model import Model
from cotiles.engine.sparse import row_sizes
from cotiles.scores.actors import score_neighbourhood
from cotiles.scores.reasons import Wording
from cotiles.store.display_names import label_spellings
from cotiles.store.store import Store
from cotiles.store.writeback.scores import Values, score_values
from cotiles.stream.display_names import DisplayNames
from cotiles.stream.interactions import ActorId


class Rescorer:
    """Takes from the graph, once, the few figures that only a scoring of everyone can give.

    They are the names of communities and the mean score. Make another after each such scoring.
    """

    def __init__(self, store: Store) -> None:
        self._store = store

    def score(self, model: Model, actors: list[ActorId]) -> dict[ActorId, Values]:
        """Return the values of `SCORE_PROPERTIES` for each of these live actors."""
        if not actors:
            return {}
        near, settings = model.neighbourhood(actors), model.settings
        wording = Wording.from_names(near, self._community_names, self._label_names)
        threshold = self._mean_score if settings.threshold == "mean" else settings.threshold
        columns = score_neighbourhood(near, wording, settings.weight, threshold)
        return dict(zip(actors, score_values(columns, row_sizes(near.adjacency)), strict=True))

    @cached_property
    def _community_names(self) -> dict[int, str]:
        return dict(self._store.value("store/communities/names"))

    @cached_property
    def _label_names(self) -> DisplayNames:
        return label_spellings(self._store)

    @cached_property
    def _mean_score(self) -> float | Literal["mean"]:
        """Before anyone has a score, the mean of the actors at hand has to do."""
        mean = self._store.value("store/actors/mean_score")
        return "mean" if mean is None else round(mean, 12)
