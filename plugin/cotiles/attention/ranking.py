"""`attentionScore`: the signs combined into one ranking. `docs/attention.md` has the method."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, cached_property, partial

import numpy as np
from numpy.typing import NDArray

from cotiles.attention.behaviour import Behaviour, measure_behaviour
from cotiles.attention.change import measure_change
from cotiles.attention.conduct import Conduct
from cotiles.attention.events import measure_strange_events
from cotiles.attention.evidence import count_exchanges, exchanges_needed
from cotiles.attention.fading import measure_fading
from cotiles.attention.misfit import MOST_PER_PIECE, measure_misfit
from cotiles.attention.oddness import measure_oddness
from cotiles.attention.sign import Sign
from cotiles.compute.threads import alongside
from cotiles.display.words import counted
from cotiles.engine.snapshot import Snapshot
from cotiles.scores.actors import score_actors
from cotiles.scores.misfit import Fit, measure_fit
from cotiles.stream.time import span_micros

WEIGHTS = {"change": 1.0, "misfit": 1.3, "oddness": 0.6, "events": 0.5, "fading": 1.0}
"""An unusual habit or one unlikely meeting is more often innocent than the other signs."""
STANDS_OUT = 0.35
"""The score from which an actor stands out. Only one sign with firm evidence can lift it there."""
_POWER = 3
"""The strongest sign decides, and the others add to it only if they come near it."""
_HALFWAY = 2
"""The combined strength that scores 0.5."""
_ORDINARY = (0.1, 0.3)
_WORTH_TELLING = 0.7
"""A second sign is told if it has this share of the first one's strength."""
_FAINT = 0.5
_UNREMARKABLE = 0.9
"""A strength up to this needs no firm evidence, since it puts nobody near the top."""
_ROOM = 0.15
"""Signs that are mild or thin add less than this to it, which keeps them under `STANDS_OUT`."""
_ROWS_WORTH_A_THREAD = 50_000
"""With fewer live interactions, the arrays are too short for two threads to run at once."""
_IN_BRIEF = {
    "change": "It is unlike its own past.",
    "misfit": "It fits its communities less well than most.",
    "oddness": "Its habits are unlike its peers'.",
    "events": "Some of its contacts are unlikely.",
    "fading": "It is far less active than it was.",
}
_NOTHING = "Nothing about it stands out."
_NOT_ENOUGH = "It does not stand out: its signs are mild, or rest on little evidence."


@dataclass(frozen=True, eq=False)
class Ranking:
    """The live actors of one snapshot, ranked without regard to verdicts.

    Attributes:
        snapshot: The window, which has some live actor.
    """

    snapshot: Snapshot

    @property
    def scores(self) -> dict[str, NDArray | list]:
        """The columns of `score_actors`."""
        return self._score_once()

    @cached_property
    def behaviour(self) -> Behaviour:
        """What each actor did."""
        return measure_behaviour(self.snapshot)

    @cached_property
    def signs(self) -> dict[str, Sign]:
        """Each kind of evidence, by its name in `WEIGHTS`."""
        snapshot = self.snapshot
        is_large = len(snapshot.interactions) >= _ROWS_WORTH_A_THREAD
        with alongside(partial(_signs_of_the_past, snapshot), in_thread=is_large) as of_the_past:
            reason_of = partial(_outlier_reason, self._score_once)
            others = {
                "misfit": measure_misfit(snapshot, self.behaviour, self._fit, reason_of),
                "oddness": measure_oddness(snapshot, self.behaviour),
                "events": measure_strange_events(snapshot, self.behaviour),
            }
            return of_the_past() | others

    @cached_property
    def score(self) -> NDArray[np.float64]:
        """Each actor's score."""
        firm = self._firm_strengths.max(axis=0)
        hints = self._strengths({name: sign.surprise for name, sign in self.signs.items()})
        hinted = np.sum(hints**_POWER, axis=0) ** (1 / _POWER)
        excess = np.maximum(hinted - _UNREMARKABLE, 0)
        allowed = np.sqrt(np.minimum(firm, 1)) * _ROOM * excess / (excess + _ROOM)
        score = _to_score(np.maximum(hinted - excess + allowed, firm))
        # Among the ordinary, a third digit would change, and be written, whenever anyone spoke.
        is_ordinary = (score > _ORDINARY[0]) & (score < _ORDINARY[1])
        return np.where(is_ordinary, np.round(score, 2), np.round(score, 3))

    @cached_property
    def latest(self) -> NDArray[np.int64]:
        """The time of the newest interaction behind each actor's strongest sign."""
        times = [self.signs[name].latest for name in WEIGHTS]
        return np.choose(self._firm_strengths.argmax(axis=0), times)

    def reasons(self, in_full: NDArray[np.intp]) -> list[str]:
        """Write every actor's reason, with its evidence for the actors at these positions."""
        strengths = self._firm_strengths
        phrases = np.array([_IN_BRIEF[name] for name in WEIGHTS], object)
        reasons = phrases[strengths.argmax(axis=0)]
        reasons[self.score < STANDS_OUT] = _NOT_ENOUGH
        reasons[self.score < _to_score(_UNREMARKABLE)] = _NOTHING
        for actor in in_full[strengths.max(axis=0)[in_full] >= _FAINT].tolist():
            reasons[actor] = self._reason(actor)
        return reasons.tolist()

    @cached_property
    def _fit(self) -> Fit:
        return measure_fit(self.snapshot)

    @cached_property
    def _score_once(self) -> Callable[[], dict[str, NDArray | list]]:
        """Scores when first called, which a window that only gives a shortlist never needs.

        It does not refer to the ranking, since a cycle would keep the window in memory.
        """
        return cache(partial(score_actors, self.snapshot, self._fit))

    def _reason(self, actor: int) -> str:
        strengths = dict(zip(WEIGHTS, self._firm_strengths[:, actor].tolist(), strict=True))
        first, second, *_ = sorted(WEIGHTS, key=lambda name: -strengths[name])
        clause = self.signs[first].describe(actor)
        reason = f"{clause[0].upper()}{clause[1:]}."
        if strengths[second] >= _WORTH_TELLING * strengths[first]:
            reason += f" Also, {self.signs[second].describe(actor)}."
        if self._evidence[actor] < 1 and first != "fading":
            exchanges = counted(int(self._exchanges[actor]), "exchange")
            reason += f" Its score is lowered, as it has had {exchanges} lately."
        return reason

    @cached_property
    def _exchanges(self) -> NDArray[np.int64]:
        """Each actor's exchanges in the newer half of the ttl, or in a window if that is longer."""
        snapshot = self.snapshot
        lately = max(span_micros(snapshot.settings.ttl) // 2, snapshot.end - snapshot.start)
        return count_exchanges(snapshot, self.behaviour.ends, snapshot.clock - lately)

    @cached_property
    def _evidence(self) -> NDArray[np.float64]:
        """The share of the exchanges needed in this stream that each actor has."""
        return np.minimum(self._exchanges / exchanges_needed(self._exchanges), 1)

    @cached_property
    def _firm_strengths(self) -> NDArray[np.float64]:
        """A row for each sign: the strength that its evidence bears out."""
        strengths = self._strengths({name: sign.firm for name, sign in self.signs.items()})
        # That a regular has had few exchanges lately is the very evidence that it is fading.
        strengths[np.array(list(WEIGHTS)) != "fading"] *= self._evidence
        return strengths

    def _strengths(self, surprises: dict[str, NDArray[np.float64]]) -> NDArray[np.float64]:
        """Give a row for each sign: its weighted surprise, less as its evidence nears expiry."""
        snapshot = self.snapshot
        window, ttl = snapshot.end - snapshot.start, span_micros(snapshot.settings.ttl)
        rows = []
        for name, weight in WEIGHTS.items():
            # The age is in whole windows, so that a silent actor's score seldom changes.
            age = (snapshot.clock - self.signs[name].latest) // window * window
            rows.append(weight * surprises[name] * np.clip(1 - age / ttl, 0, 1))
        # One exchange with one person on one day is thin evidence, whichever sign it gives.
        pieces = self.behaviour.contacts + self.behaviour.active_days
        return np.minimum(rows, MOST_PER_PIECE * pieces)


def _to_score(strength: NDArray[np.float64] | float) -> NDArray[np.float64]:
    return np.divide(strength, strength + _HALFWAY)


def _signs_of_the_past(snapshot: Snapshot) -> dict[str, Sign]:
    """Measure the two signs that compare each actor with its own past."""
    conduct = Conduct.of(snapshot)
    return {
        "change": measure_change(snapshot, conduct),
        "fading": measure_fading(snapshot, conduct),
    }


def _outlier_reason(score: Callable[[], dict[str, NDArray | list]], actor: int) -> str:
    return score()["outlierReason"][actor]
