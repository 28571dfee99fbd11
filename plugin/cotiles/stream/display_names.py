"""What people call actors and labels. Names are only ever shown: no result depends on them."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from hashlib import blake2b

from cotiles.stream.interactions import ActorId

LONGEST_NAME = 60
"""A longer name is cut short in a sentence, so that it stays readable."""
_LONGEST_IN_A_TABLE = 200
_NUMBER = re.compile(r"[-+]?\d+(\.\d+)?")


@dataclass(frozen=True)
class DisplayNames:
    """The names of actors and of labels, as the user gave them.

    Attributes:
        actors: The name of each actor that has one, by its id.
        labels: The name of each label that has one, by the label as `normalise_label` spells it.
    """

    actors: Mapping[ActorId, str] = field(default_factory=dict)
    labels: Mapping[str, str] = field(default_factory=dict)

    def __bool__(self) -> bool:
        """Whether anything has a name."""
        return bool(self.actors or self.labels)

    def actor(self, actor: ActorId) -> str | None:
        """Return an actor's name for a table, if it has one. A file's `7` names the number too."""
        name = self.actors.get(actor) or self.actors.get(str(actor))
        return name and shown_name(name, _LONGEST_IN_A_TABLE)

    def of_actors(self, actors: Iterable[ActorId]) -> list[str]:
        """Spell each actor by its name, or by its id if it has none.

        Actors that share a name are told apart, as in "Ann Lee (134)".
        """
        spelled = self._spelled_actors
        if not spelled:
            return list(map(str, actors))
        return [spelled.get(one) or spelled.get(str(one)) or str(one) for one in actors]

    def of_labels(self, labels: Iterable[str]) -> list[str]:
        """Spell each label by its name, or as it is if it has none, telling namesakes apart."""
        return [self._spelled_labels.get(label) or label for label in labels]

    def of_labels_in_prose(self, labels: Iterable[str]) -> list[str]:
        """Spell labels as `of_labels` does, but a number among names as in "label 0"."""
        if not self.labels:
            return list(labels)
        return [self._spelled_labels.get(label) or _unnamed(label) for label in labels]

    def of_labels_in_title(self, labels: Iterable[str]) -> list[str]:
        """Spell the labels of a community's name, with those that have a name first."""
        ordered = sorted(labels, key=lambda label: not self._spelled_labels.get(label))
        return self.of_labels_in_prose(ordered)

    @cached_property
    def digest(self) -> str | None:
        """A short text that differs whenever the names do, or None if there are none."""
        if not self:
            return None
        pairs = (sorted(map(repr, names.items())) for names in (self.actors, self.labels))
        return blake2b(repr(list(pairs)).encode(), digest_size=8).hexdigest()

    @cached_property
    def _spelled_actors(self) -> dict[ActorId, str]:
        return _told_apart(self.actors)

    @cached_property
    def _spelled_labels(self) -> dict[str, str]:
        return _told_apart(self.labels)


def shown_name(name: str, longest: int = LONGEST_NAME) -> str:
    """Return a name on one line, without control characters, and cut short if it is very long."""
    if not name.isprintable():
        name = "".join(" " if _is_control(character) else character for character in name)
    name = " ".join(name.split())
    if len(name) > longest:
        return name[: longest - 1].rstrip() + "…"
    return name


def _unnamed(label: str) -> str:
    return f"label {label}" if _NUMBER.fullmatch(label) else label


def _is_control(character: str) -> bool:
    return character < " " or "\x7f" <= character <= "\x9f"


def _told_apart(names: Mapping) -> dict:
    spelled = {key: shown_name(name) for key, name in names.items()}
    uses = Counter(spelled.values())
    for key, name in spelled.items():
        if name and uses[name] > 1 and name != str(key):
            spelled[key] = f"{name} ({key})"
    return spelled
