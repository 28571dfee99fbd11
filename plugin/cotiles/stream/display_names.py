"""What people call actors and labels. Names are only ever shown: no result depends on them."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from cotiles.stream.interactions import ActorId

LONGEST_NAME = 60
"""A longer name is cut short where it is shown, so that sentences and tables stay readable."""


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

    def of_actors(self, actors: Iterable[ActorId]) -> list[str]:
        """Spell each actor by its name, or by its id if it has none.

        Those among `actors` that would be spelled alike are told apart, as in "Ann Lee (134)".
        """
        return _told_apart(list(actors), self.actors)

    def of_labels(self, labels: Iterable[str]) -> list[str]:
        """Spell each label by its name, or as it is if it has none, telling namesakes apart."""
        return _told_apart(list(labels), self.labels)


def shown_name(name: str) -> str:
    """Return a name on one line, without control characters, and cut short if it is very long."""
    if not name.isprintable():
        name = "".join(" " if _is_control(character) else character for character in name)
    name = " ".join(name.split())
    if len(name) > LONGEST_NAME:
        return name[: LONGEST_NAME - 1].rstrip() + "…"
    return name


def _is_control(character: str) -> bool:
    return character < " " or "\x7f" <= character <= "\x9f"


def _told_apart(keys: list, names: Mapping) -> list[str]:
    if not names:
        return list(map(str, keys))
    spelled = {key: shown_name(names.get(key, "")) or str(key) for key in keys}
    uses = Counter(spelled.values())
    for key, name in spelled.items():
        if uses[name] > 1 and name != str(key):
            spelled[key] = f"{name} ({key})"
    return [spelled[key] for key in keys]
