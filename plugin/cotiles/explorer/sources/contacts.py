"""An actor's contacts then and now, over the two periods that `changeScore` compares."""

from collections import Counter

from pydantic import Field

from cotiles.engine.past import WINDOWS_RECALLED
from cotiles.explorer.records import Actor, Record, Time
from cotiles.explorer.requests import OneActor
from cotiles.explorer.sources.graph import GraphResults
from cotiles.store.reading.interactions import read_interactions_of
from cotiles.store.times import EARLIEST
from cotiles.stream.interactions import ActorId
from cotiles.stream.time import span_micros, to_datetime


class Acquaintance(Record):
    """A contact, and how often the actor dealt with it in each period."""

    contact: Actor
    then: int = Field(description="The interactions after `since`, up to `boundary`.")
    now: int = Field(description="The interactions after `boundary`, up to `until`.")


class ContactsView(Record):
    """Now is the length of one window, and then is the six windows before it."""

    since: Time
    boundary: Time
    until: Time
    contacts: list[Acquaintance] = Field(description="The busiest now first.")


def contacts_view(results: GraphResults, request: OneActor) -> ContactsView:
    """Return everyone whom an actor dealt with in either period."""
    actor = results.actor(request)
    window = span_micros(results.settings.window)
    since = max(results.clock - WINDOWS_RECALLED * window, EARLIEST)
    boundary = max(results.clock - window, EARLIEST)
    then: Counter[ActorId] = Counter()
    now: Counter[ActorId] = Counter()
    for row in read_interactions_of(results.store, [actor.id], since, results.clock):
        if row.source != row.target and not row.removal:
            period = now if row.time > boundary else then
            period[row.target if row.source == actor.id else row.source] += 1
    ids = sorted(now | then, key=lambda id: (-now[id], -then[id], repr(id)))
    return ContactsView(
        since=to_datetime(since),
        boundary=to_datetime(boundary),
        until=to_datetime(results.clock),
        contacts=[
            Acquaintance(contact=one, then=then[one.id], now=now[one.id])
            for one in results.actors(ids)
        ],
    )
