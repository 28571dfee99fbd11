"""One community or one actor, with the live interactions behind its results."""

from collections import Counter
from collections.abc import Iterable

from cotiles.explorer.records import (
    MARKED_OUTLIERS,
    Actor,
    ActorInteraction,
    ActorView,
    Community,
    CommunityView,
    Contacts,
    Edge,
    LabelUse,
    Page,
    Scores,
    Share,
)
from cotiles.explorer.requests import FindActors, FindInteractions, OneActor, RankActors
from cotiles.explorer.sources.graph import GraphResults
from cotiles.queries.library import entry
from cotiles.store.display_names import label_spellings
from cotiles.store.patterns.derived import events_behind
from cotiles.stream import interactions as stream
from cotiles.stream.time import to_datetime

_DRAWN = {"core": 90, "periphery": 60}
_WORST_FITS = 5
_CHANGES = 10
_FORMER_MEMBERS = 100
_NEIGHBOURS = 4
_LABELS = 7
_COMPARED_LABELS = 5
"""Of the actor's, and as many of the community's."""


def community_view(results: GraphResults, id: int) -> CommunityView:
    community = results.community(id)
    core, periphery = (_busiest(results, id, role) for role in _DRAWN)
    marked = min(_WORST_FITS, 1 + community.size // 20)
    worst = results.find_actors(FindActors(community=id, limit=marked)).items
    queue = results.find_actors(RankActors(community=id, queued=True, limit=MARKED_OUTLIERS)).items
    members = results.actors([*core, *periphery, *(actor.id for actor in [*worst, *queue])])
    places = {actor.id: place for place, actor in enumerate(members)}
    rows = _between(results, places)
    pairs = Counter(tuple(sorted((row.source, row.target), key=places.__getitem__)) for row in rows)
    inside = set(core)
    shares = _label_shares(row for row in rows if {row.source, row.target} <= inside)
    topics = _topics(community, shares)[:_LABELS]
    return CommunityView(
        community=community,
        members=members,
        outliers=[actor.id for actor in worst],
        queue=[actor.id for actor in queue],
        edges=[Edge(source=a, target=b, interactions=count) for (a, b), count in pairs.items()],
        labels=[
            Share(label=label, name=name, share=shares[label])
            for label, name in zip(
                topics, label_spellings(results.store).of_labels(topics), strict=True
            )
        ],
        neighbours=entry("community-overlaps").run(results.store, community=id, limit=_NEIGHBOURS),
        former_members=[] if community.active else _former_members(results, id),
        changes=results.changes([id], _CHANGES),
    )


def actor_view(results: GraphResults, request: OneActor) -> ActorView:
    actor = results.actor(request)
    rows = [row for row in results.interactions_of([actor.id]) if not row.removal]
    met = results.actors(_contact(row, actor) for row in rows)
    homes = Counter(home for contact in met for home in _homes(contact))
    named = {c.id: c for c in results.communities([*actor.community_ids, *filter(None, homes)])}
    contacts = [
        Contacts(community=named.get(id), count=count)
        for id, count in sorted(homes.items(), key=lambda home: (-home[1], home[0]))
    ]
    nearest = next((home.community for home in contacts if home.community), None)
    compared = named.get(actor.community_id or 0, nearest)
    scored = entry("actor-history").run(results.store, actor=actor.id)
    history = [Scores(at=row["end"], **row) for row in scored]
    if actor.misfit_score is not None:
        history.append(Scores(at=to_datetime(results.clock), **actor.model_dump()))
    return ActorView(
        actor=actor,
        communities=[named[id] for id in actor.community_ids if id in named],
        history=history,
        contacts=contacts,
        contact_count=len(met),
        compared_with=compared,
        labels=_compare(results, _label_shares(rows), compared),
    )


def actor_interactions(results: GraphResults, request: FindInteractions) -> Page[ActorInteraction]:
    """The latest first: the live ones, or of an inactive actor, all that are left."""
    actor = results.actor(request)
    rows = list(results.interactions_of([actor.id], live=actor.community_role != "inactive"))
    rows.sort(key=lambda row: (-row.time, repr(row)))
    events = events_behind(results.store, actor.id, rows)
    contacts = {c.id: c for c in results.actors(_contact(row, actor) for row in rows)}
    names = label_spellings(results.store)
    found = [
        ActorInteraction(
            timestamp=to_datetime(row.time),
            contact=contact,
            outgoing=row.source == actor.id,
            labels=list(row.labels),
            label_names=names.of_labels(row.labels),
            removal=row.removal,
            amount=row.amount,
            event=event,
        )
        for row, event in zip(rows, events, strict=True)
        if (contact := contacts.get(_contact(row, actor)))
        and request.label in (None, *row.labels)
        and request.community in (None, *_homes(contact))
    ]
    return request.page(found[request.rows], len(found))


def _former_members(results: GraphResults, community: int) -> list[Actor]:
    rows = entry("members-then").run(results.store, community=community, limit=_FORMER_MEMBERS)
    return results.actors(row["id"] for row in rows)


def _busiest(results: GraphResults, community: int, role: str) -> list[stream.ActorId]:
    rows = results.read("busiest_members", community=community, role=role, limit=_DRAWN[role])
    return [row["id"] for row in rows]


def _between(results: GraphResults, actors: Iterable[stream.ActorId]) -> list[stream.Interaction]:
    ids = set(actors)
    rows = results.interactions_of(ids)
    return [row for row in rows if row.source in ids and row.target in ids and not row.removal]


def _homes(contact: Actor) -> set[int]:
    """Return the communities that a contact counts in, as for `misfitScore`. 0 stands for none."""
    return {contact.community_id or 0, *contact.core_community_ids}


def _contact(row: stream.Interaction, actor: Actor) -> stream.ActorId:
    return row.target if row.source == actor.id else row.source


def _topics(community: Community, shares: dict[str, float]) -> list[str]:
    """Busy members are in other communities too, and talk to each other about those as well."""
    return [label for label in shares if label in community.labels]


def _label_shares(rows: Iterable[stream.Interaction]) -> dict[str, float]:
    """The most used first."""
    bags = [row.labels for row in rows]
    uses = Counter(label for bag in bags for label in bag)
    return {label: uses[label] / len(bags) for label in sorted(uses, key=lambda n: (-uses[n], n))}


def _compare(
    results: GraphResults, own: dict[str, float], community: Community | None
) -> list[LabelUse]:
    labels, theirs = list(own)[:_COMPARED_LABELS], {}
    if own and community:
        theirs = _label_shares(_between(results, _busiest(results, community.id, "core")))
        labels += _topics(community, theirs)[:_COMPARED_LABELS]
    named = dict(zip(labels, label_spellings(results.store).of_labels(labels), strict=True))
    return [
        LabelUse(label=label, name=name, actor=own.get(label, 0), community=theirs.get(label, 0))
        for label, name in named.items()
    ]
