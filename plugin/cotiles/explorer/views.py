"""What each page reads from the results, for its template."""

from typing import Any

from cotiles.explorer import requests
from cotiles.explorer.figures.contacts import drawn_contacts
from cotiles.explorer.framing import ViewContent
from cotiles.explorer.sources import changes, circles, contacts, details, review, search
from cotiles.explorer.sources.graph import GraphResults
from cotiles.explorer.sources.past import present_of
from cotiles.queries.library import entry
from cotiles.store.display_names import label_spellings
from cotiles.store.store import Store

_QUIET_REGULARS = 5
_WEIGHED_REGULARS = 50
_NOTABLE_RISK = 0.25
"""The busiest actors have a high impact even at a slight risk, and are not about to go quiet."""


def pasteable(store: Store, name: str, /, **parameters: Any) -> tuple[str, str]:
    """Return the name and the text of a library query, for "Copy as Cypher"."""
    return name, entry(name).pasteable(store.schema, **parameters)


def today(results: GraphResults, asked: requests.Request) -> ViewContent:
    """The queue and who is about to go quiet. What needs a replay is fetched by the browser."""
    queue = results.queue()
    regulars = results.find_actors(requests.FindSilent(limit=_WEIGHED_REGULARS)).items
    at_risk = [one for one in regulars if (one.silence_risk or 0) >= _NOTABLE_RISK]
    values = {
        "queue": queue,
        "totals": results.totals(),
        "is_ranked": "attention" in results.state.features,
        "quiet": at_risk[:_QUIET_REGULARS],
        "has_forecast": bool(regulars),
        "cypher": [pasteable(results.store, name) for name in ("needs-attention", "going-silent")],
    }
    return ViewContent(values, queue)


def communities(results: GraphResults, asked: requests.FindCommunities) -> ViewContent:
    """The map."""
    overview = results.overview(asked)
    if asked.q:
        cypher = [pasteable(results.store, "communities-about", label=asked.q.lower())]
    else:
        names = ("community-map", "largest-communities")
        cypher = [pasteable(results.store, name, limit=asked.limit) for name in names]
    return ViewContent({"overview": overview, "cypher": cypher}, [overview])


def community(results: GraphResults, asked: requests.FindMembers) -> ViewContent:
    """One community, and a page of its members."""
    view = details.community_view(results, asked.community)
    actors = results.find_actors(asked)
    names = ("community-graph", "community-members", "community-outliers")
    cypher = [pasteable(results.store, name, community=asked.community) for name in names]
    values = {"view": view, "actors": actors, "cypher": cypher}
    return ViewContent(values, [view, actors], asked.community)


def what_changed(results: GraphResults, asked: requests.FindChanges) -> ViewContent:
    """A page of the changes, with the communities and the first actors that each concerns."""
    view = changes.changes_view(present_of(results), asked)
    told = view.changes.items
    ids = (id for change in told for id in (change.community_id, change.other_id) if id)
    named = results.communities(ids)
    actors = results.actors(id for change in told for id in change.actors[: changes.LINKED_ACTORS])
    values = {
        "view": view,
        "communities": {one.id: one for one in named},
        "actors": {one.id: one for one in actors},
        "linked_actors": changes.LINKED_ACTORS,
        "cypher": [pasteable(results.store, "last-window-changes")],
    }
    return ViewContent(values, named)


def timeline(results: GraphResults, asked: requests.FindLanes) -> ViewContent:
    """The communities over time, or one with its relatives."""
    view = results.timeline(asked)
    if asked.community is None:
        about, cypher = None, pasteable(results.store, "last-window-changes")
    else:
        about = results.community(asked.community)
        cypher = pasteable(results.store, "lineage", community=about.id)
    values = {"about": about, "timeline": view, "cypher": [cypher]}
    return ViewContent(values, [view], asked.community)


def ranking(results: GraphResults, asked: requests.RankActors) -> ViewContent:
    """A page of the live actors."""
    store, limit = results.store, asked.offset + asked.limit
    if asked.community is not None:
        cypher = pasteable(store, "community-outliers", community=asked.community, limit=limit)
    else:
        nearest = {"attentionScore": "needs-attention", "dropoutRisk": "members-at-risk"}
        cypher = pasteable(store, nearest.get(asked.sort, "top-outliers"), limit=limit)
    actors = results.find_actors(asked)
    return ViewContent({"actors": actors, "cypher": [cypher]}, [actors])


def silence(results: GraphResults, asked: requests.FindSilent) -> ViewContent:
    """A page of those who may go quiet."""
    actors = results.find_actors(asked)
    cypher = pasteable(results.store, "going-silent", limit=asked.offset + asked.limit)
    return ViewContent({"actors": actors, "cypher": [cypher]}, [actors])


def actor(results: GraphResults, asked: requests.FindInteractions) -> ViewContent:
    """One actor, its contacts, and a page of its interactions."""
    view = details.actor_view(results, asked)
    met = contacts.contacts_view(results, asked)
    drawn = drawn_contacts(met)
    interactions = details.actor_interactions(results, asked)
    names = ("actor", "actor-history", "actor-interactions")
    values = {
        "view": view,
        "met": met,
        "drawn": drawn,
        "interactions": interactions,
        "cypher": [pasteable(results.store, name, actor=view.actor.id) for name in names],
    }
    return ViewContent(values, [view, drawn, interactions], view.actor.community_id)


def ego_circles(results: GraphResults, asked: requests.InspectCircle) -> ViewContent:
    """The circles around an actor, with one of them inspected."""
    view = circles.circles_view(results, asked)
    numbered = {circle.number: circle for circle in view.circles}
    inspected = next((numbered[n] for n in (asked.circle, *numbered) if n in numbered), None)
    members = results.actors(inspected.members) if inspected else []
    values = {
        "view": view,
        "numbered": numbered,
        "names": label_spellings(results.store),
        "inspected": inspected,
        "members": members,
        "cypher": [pasteable(results.store, "actor-graph", actor=view.ego.id)],
    }
    return ViewContent(values, members)


def matches(results: GraphResults, asked: requests.Search) -> ViewContent:
    """What the search box found."""
    view = search.search_view(results, asked)
    return ViewContent({"view": view}, [view])


def verdicts(results: GraphResults, asked: requests.Paging) -> ViewContent:
    """A page of the verdicts, and how well the ranking learns from them."""
    actors = review.judged_actors(results, asked)
    learning = review.learning_sentence(present_of(results))
    return ViewContent({"actors": actors, "learning": learning}, [actors])
