"""Puts the names that a user gave into a graph, and into the names of its communities.

The rest of the pipeline knows a community by its plain name, which is spelled with ids and labels.
Where names spell it otherwise, the plain one is kept as `plainName`. So the name of a community
that ended long ago can be spelled anew, and an erasure can find an actor in it by the id.
"""

from typing import NamedTuple

from cotiles.pipeline.erasure.mentions import readings
from cotiles.pipeline.erasure.names import NameParts
from cotiles.readers.given_names import GivenNames
from cotiles.store import display_names
from cotiles.store.locking.fence import Fence
from cotiles.store.locking.writer import writing
from cotiles.store.reading.state import Mark
from cotiles.store.store import Store
from cotiles.store.upkeep.migrations import migrate
from cotiles.store.writeback.communities import LONGEST_COMMUNITY_NAME
from cotiles.store.writeback.history import living_at
from cotiles.stream.display_names import DisplayNames
from cotiles.stream.labels import normalise_label


class NameCounts(NamedTuple):
    """How many of a graph's actors there are, and how many actors and labels a file named."""

    actors: int
    named_actors: int
    named_labels: int


def remember_names(store: Store, given: GivenNames) -> NameCounts:
    """Store the given names in the place of earlier ones. The next scoring shows them.

    Raises:
        InputError: A table does not fit the graph. Nothing was written.
    """
    ids = display_names.actor_ids(store) if given.actors else []
    labels = store.value("store/names/some_labels") if given.labels else []
    of_actors = given.of_actors(ids)
    of_labels = given.of_labels(normalise_label(str(label)) for label in labels)
    migrate(store)
    named_actors = 0
    if given.replaces_actors:
        named_actors = display_names.remember_actor_names(store, of_actors)
    if given.replaces_labels:
        display_names.remember_label_names(store, of_labels)
    return NameCounts(len(ids), named_actors, len(of_labels))


def respell_communities(fence: Fence, names: DisplayNames) -> None:
    """Spell the name of every community, living or ended, with these names."""
    rows = []
    for row in fence.store.read("store/names/communities", all=bool(names)):
        name = spelled_name(row["plainName"], row["labels"], names)
        if name != row["name"]:
            rows.append({"id": row["id"], "plainName": row["plainName"], "name": name})
    with writing(fence) as writer:
        writer.send_rows("store/names/respell", rows)


def respell_windows(
    fence: Fence, names: DisplayNames, checkpoints: list[Mark], *, is_renamed: bool
) -> None:
    """Spell the communities that the kept windows list, from those in their checkpoints.

    Args:
        fence: The model's lease.
        names: What people call the actors and the labels.
        checkpoints: Those of the kept windows.
        is_renamed: Whether the names have changed. Otherwise only new windows are spelled.
    """
    if not names and not is_renamed:
        return
    marks = {mark.window: mark for mark in checkpoints}
    for window in fence.store.read("store/names/windows", windows=list(marks)):
        if window["isSpelled"] and not is_renamed:
            continue
        rows = [row["values"] for row in living_at(fence.store, marks[window["index"]]).values()]
        values = {
            "communityNames": [spelled_name(row["name"], row["labels"], names) for row in rows],
            "communityPlainNames": [row["name"] for row in rows] if names else None,
        }
        fence.write("store/windows/describe", window=window["index"], values=values)


def spelled_name(plain: str, labels: list[str], names: DisplayNames) -> str:
    """Return a community's name as `scores.names` would have given it with these names.

    Args:
        plain: Its name as spelled with ids and labels.
        labels: The community's labels.
        names: What people call the actors and the labels.
    """
    parts = NameParts.of(plain, labels)
    actors = []
    if parts.actors:
        possible = (one for text in parts.actors.candidates() for one in readings(text))
        ids = {str(one): one for one in possible if one in names.actors}
        actors = [ids.get(text, text) for text in parts.actors.split(ids)]
    name = NameParts.join(names.of_labels_in_title(parts.labels), names.of_actors(actors))
    return name[:LONGEST_COMMUNITY_NAME] or plain
