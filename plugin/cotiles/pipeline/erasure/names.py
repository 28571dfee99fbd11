"""Takes actors out of the names that `scores.names` gave to communities."""

from typing import Any, NamedTuple, Self

from cotiles.pipeline.erasure.mentions import Departed, Listing

_AROUND, _SEPARATOR = "around ", ", "


class NameParts(NamedTuple):
    """A name is `billing, refund`, or `around ann, bob`, or `billing (around ann, bob)`."""

    labels: list[str]
    actors: Listing | None

    @classmethod
    def of(cls, name: str, labels: list[str]) -> Self:
        """Read a name. The community's labels tell a label such as `around town` from an actor."""
        named: list[str] = []
        while starts := [label for label in labels if _starts_with(name, label)]:
            named.append(max(starts, key=len))
            name = name.removeprefix(named[-1]).removeprefix(_SEPARATOR)
        if named:
            name = name.removeprefix(" (").removesuffix(")")
        if not name.startswith(_AROUND):
            return cls(named, None)
        return cls(named, Listing(name.removeprefix(_AROUND), _SEPARATOR))

    @staticmethod
    def join(labels: list[str], actors: list[str]) -> str:
        """Make a name of these parts. It is empty if there are none."""
        topic = _SEPARATOR.join(labels)
        if not actors:
            return topic
        around = _AROUND + _SEPARATOR.join(actors)
        return f"{topic} ({around})" if topic else around


def described_without(
    departed: Departed, community: int, name: str, labels: list[str]
) -> dict[str, Any]:
    """The `name` and the `labels` of a community, with nothing that spells a departed actor."""
    parts = NameParts.of(name, labels)
    named = [label for label in parts.labels if label not in departed.labels]
    if named != parts.labels or (parts.actors and departed.includes(parts.actors)):
        actors = departed.others_in(parts.actors) if parts.actors else []
        name = NameParts.join(named, actors) or f"community {community}"
    return {"name": name, "labels": [label for label in labels if label not in departed.labels]}


def _starts_with(name: str, label: str) -> bool:
    return name == label or name.startswith((label + _SEPARATOR, f"{label} ({_AROUND}"))
