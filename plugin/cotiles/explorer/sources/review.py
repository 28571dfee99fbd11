"""The verdicts: giving one, listing them, and how well the ranking has learned from them."""

import threading
from functools import lru_cache

from pydantic import Field

from cotiles.attention.quality import explain_quality, measure_learning
from cotiles.errors import InputError
from cotiles.explorer.records import Actor, Page, Record
from cotiles.explorer.requests import GiveVerdict, Paging
from cotiles.explorer.sources.graph import GraphResults
from cotiles.queries.verdicts import judged_snapshot
from cotiles.store.store import Store
from cotiles.store.verdicts import read_verdicts, set_verdict

_ONE_AT_A_TIME = threading.Lock()
"""So that a second visitor waits for the measurement, and does not repeat it."""


class VerdictsView(Record):
    """All verdicts as they are now, whatever date is asked for."""

    learning: str = Field(description="How well verdicts that were held out are ranked.")
    actors: Page[Actor] = Field(description="Those with a verdict, the latest first.")


def give_verdict(present: GraphResults, request: GiveVerdict) -> Actor:
    """Store a verdict or take it back, and return the actor as it is then.

    Raises:
        InputError: No actor has the id, or its `verdict` is the application's own.
    """
    # A name will not do here: a write must not land on a namesake.
    if not present.actors([request.actor]):
        raise InputError(f"No actor has the id {request.actor!r}. Give it as /api/actors does.")
    set_verdict(present.store, [request.actor], request.verdict, request.note)
    return present.actors([request.actor])[0]


def judged_actors(results: GraphResults, request: Paging) -> Page[Actor]:
    """Return a page of the actors that have a verdict, the latest first."""
    verdicts = read_verdicts(results.store).verdicts
    ids = sorted(verdicts, key=lambda id: -(verdicts[id].at or 0))
    return request.page(results.actors(ids[request.rows]), len(ids))


def learning_sentence(present: GraphResults) -> str:
    """Say how well the ranking learns. It is measured again after a verdict or a scoring."""
    stored = read_verdicts(present.store)
    if not stored.verdicts:
        return "There is no verdict yet. From a handful on, the ranking learns from them."
    version = (present.state.generation, present.state.scored_clock, stored.digest)
    with _ONE_AT_A_TIME:
        return _measured(present.store, version)


@lru_cache(maxsize=1)
def _measured(store: Store, _version: tuple) -> str:
    return explain_quality(measure_learning(judged_snapshot(store)))
