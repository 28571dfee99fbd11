"""Lets the methods take and show the names that a graph has. Files have none."""

from collections.abc import Iterable

import pandas as pd

from cotiles.analyses.source import GraphSource, Source
from cotiles.queries.lookup import find_label
from cotiles.store.display_names import read_names
from cotiles.stream.display_names import DisplayNames

_ACTOR_COLUMNS = ("id", "actor")
_ACTOR_LISTS = {"actors": "actorNames", "members": "memberNames"}


def names_in(source: Source) -> DisplayNames:
    """Return the names of the source's actors and labels."""
    return read_names(source.store) if isinstance(source, GraphSource) else DisplayNames()


def labels_meant(source: Source, labels: Iterable[str]) -> list[str]:
    """Return the labels that the user means, each by itself or by its name."""
    if isinstance(source, GraphSource):
        return list(dict.fromkeys(find_label(source.store, label) for label in labels))
    return list(labels)


def named_table(names: DisplayNames, table: pd.DataFrame) -> pd.DataFrame:
    """Return a method's table with last columns for the names, as far as there are any."""
    added: dict[str, list] = {}
    if names.actors:
        for key in table.columns.intersection(_ACTOR_COLUMNS):
            added["name"] = [names.actor(actor) or str(actor) for actor in table[key]]
        for key in table.columns.intersection(list(_ACTOR_LISTS)):
            added[_ACTOR_LISTS[key]] = list(map(names.of_actors, table[key]))
    if names.labels and "focus" in table:
        added["focusNames"] = list(map(names.of_labels, table["focus"]))
    return table.assign(**added)
