"""The search box: the actors, labels and communities that have a text in their name."""

from pydantic import Field

from cotiles.explorer.records import LABELS, Actor, Community, Page, Record
from cotiles.explorer.requests import FindCommunities, Search
from cotiles.explorer.sources.graph import GraphResults
from cotiles.queries.lookup import actors_called
from cotiles.store.display_names import label_spellings


class FoundLabel(Record):
    """A label that is among the most used of a live actor or of a living community."""

    label: str
    name: str = Field(description="The label's name, or else the label.")
    actors: int = Field(description="How many live actors have it as a top label.")
    communities: int = Field(description="How many living communities use it most.")


class SearchView(Record):
    """At most `limit` matches of each kind, the best known first."""

    actors: list[Actor] = Field(description="Inactive ones too.")
    labels: list[FoundLabel]
    communities: Page[Community]


def search_view(results: GraphResults, request: Search) -> SearchView:
    """Return what matches any part of the text, in any case. A blank text matches nothing."""
    text = request.q.strip().lower()
    of_communities = FindCommunities(q=request.q, limit=request.limit)
    if not text:
        return SearchView(actors=[], labels=[], communities=of_communities.page([], 0))
    actors = actors_called(results.store, text, request.limit)
    labels = results.read("find_labels", text=text, labels=LABELS, limit=request.limit)
    names = label_spellings(results.store).of_labels([row["label"] for row in labels])
    return SearchView(
        actors=results.actors(row["id"] for row in actors),
        labels=[FoundLabel(name=name, **row) for row, name in zip(labels, names, strict=True)],
        communities=results.find_communities(of_communities),
    )
