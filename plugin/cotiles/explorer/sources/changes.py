"""What changed in a period, as a view shows it."""

from pydantic import Field

from cotiles.explorer.records import Page, Record, Time
from cotiles.explorer.requests import FindChanges
from cotiles.explorer.sources.graph import GraphResults
from cotiles.explorer.sources.past import remembered
from cotiles.queries.changes.periods import changes_in_graph
from cotiles.readers.instants import instant
from cotiles.stream.interactions import ActorId
from cotiles.stream.time import to_datetime

LINKED_ACTORS = 8
"""How many of the actors of a change its page links to."""


class ToldChange(Record):
    """One thing that changed, as a row of `cotiles changes`."""

    kind: str = Field(
        description="born, split, merged, ended, grew, shrank, topic, joined, left, moved or "
        "attention."
    )
    community_id: int | None
    other_id: int | None = Field(description="Split from, merged into, or moved to.")
    actors: list[ActorId] = Field(description="Those that it concerns, the best connected first.")
    sentence: str


class ChangesView(Record):
    """What changed after `since`, up to and including `until`."""

    since: Time
    until: Time
    changes: Page[ToldChange] = Field(description="The most important first.")


def changes_view(results: GraphResults, request: FindChanges) -> ChangesView:
    """Return a page of what changed in a period, by default the window up to the request's time.

    `results` are those of the present, since the request names both instants.
    """
    period = instant(request.since), instant(request.to or request.at)
    found = changes_in_graph(results.store, *period, recall=remembered)
    rows = found.as_answer().rows
    return ChangesView(
        since=to_datetime(found.since),
        until=to_datetime(found.until),
        changes=request.page(list(map(ToldChange.model_validate, rows[request.rows])), len(rows)),
    )
