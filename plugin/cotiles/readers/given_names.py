"""The names that a user gave for one run: of actors, of labels, or of both."""

import logging
import os
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, Self

from cotiles.readers.headers import plain_name
from cotiles.readers.lookups import LookupTable
from cotiles.readers.sources import open_source
from cotiles.settings.input import InputSettings
from cotiles.settings.names import NO_NAMES, NameSettings
from cotiles.stream.display_names import DisplayNames
from cotiles.stream.interactions import ActorId, Interactions
from cotiles.stream.labels import normalise_label

_GENERAL_HEADERS = frozenset(("", "id", "key", "code", "name", "uuid", "index"))
"""A file of interactions may have such a column too, and mean something else by it."""

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class GivenNames:
    """The lookup tables that were given.

    Attributes:
        actors: The table of the actors' names, if there is one.
        labels: The table of the labels' names, if there is one.
        replaces_actors: Whether a graph is to drop the names of actors that it remembers.
        replaces_labels: The same for labels.
    """

    actors: LookupTable | None = None
    labels: LookupTable | None = None
    replaces_actors: bool = False
    replaces_labels: bool = False

    @classmethod
    def read(cls, settings: NameSettings, actors: Any = None, labels: Any = None) -> Self:
        """Read the tables. `actors` and `labels` take the place of the settings' files."""
        actors = settings.names if actors is None else actors
        labels = settings.label_names if labels is None else labels
        return cls(
            _table(actors, settings.name_columns, "--name-columns"),
            _table(labels, settings.label_name_columns, "--label-name-columns"),
            replaces_actors=actors is not None,
            replaces_labels=labels is not None,
        )

    def __bool__(self) -> bool:
        """Whether anything was said about names."""
        return self.replaces_actors or self.replaces_labels

    def of_actors(self, known: Iterable[ActorId]) -> dict[Any, str]:
        """Return the names by id as text, given the ids that the data has."""
        if self.actors is None:
            return {}
        ids = set(map(str, known))
        # Ids such as mail addresses may have been read in lower case.
        return self.actors.names(
            ids, lambda cell: cell.lower() if cell not in ids and cell.lower() in ids else cell
        )

    def of_labels(self, known: Iterable[str]) -> dict[str, str]:
        """Return the names by label, given the labels that the data has."""
        return self.labels.names(set(known), normalise_label) if self.labels else {}

    def of_stream(self, stream: Interactions) -> DisplayNames:
        """Return the names for these interactions."""
        return DisplayNames(self.of_actors(stream.actors), self.of_labels(stream.labels))

    def choosing_labels(self, data: Any, reading: InputSettings) -> InputSettings:
        """Read as labels the column whose values the table names, unless the user chose another.

        A table that is keyed by `ldc_topic` would give wrong names to the numbers under `topic`.
        """
        if self.labels is None or reading.labels or reading.text:
            return reading
        key = plain_name(self.labels.key_header)
        first = data[0] if isinstance(data, list | tuple) and data else data
        can_be_read_twice = hasattr(first, "columns") or (
            isinstance(first, str | os.PathLike) and os.path.isfile(first)  # noqa: PTH113
        )
        if key in _GENERAL_HEADERS or not can_be_read_twice:
            return reading
        _, tables = open_source(first, reading)
        titles = [] if tables[0].columns else tables[0].header or []
        for title in titles:
            if plain_name(title) == key:
                log.info("The labels are read from %s, which %s names.", title, self.labels.source)
                return reading.model_copy(update={"labels": title})
        return reading


def _table(source: Any, columns: Sequence[str], flag: str) -> LookupTable | None:
    is_none = isinstance(source, str | os.PathLike) and os.fspath(source) == NO_NAMES
    if source is None or is_none or (isinstance(source, dict) and not source):
        return None
    return LookupTable.read(source, columns, flag)
