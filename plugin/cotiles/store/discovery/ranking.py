"""Ranks candidates by whether they close triangles, since every community starts with one."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import IntEnum
from functools import cached_property
from typing import Any

from cotiles.store.discovery.candidates import CandidatePath

_DWARFED = 10
"""A few places that all trade with each other must not beat ten times as many customers."""


class Prospect(IntEnum):
    """How likely a candidate is to give communities. Higher is better."""

    NEVER = 0
    """Nobody meets anybody, or those who send never receive."""
    NOT_YET = 1
    """Actors meet, but no three of them all do."""
    BY_SHARING = 2
    """Actors share items. That closes triangles by construction, so they are no evidence."""
    BEYOND_SAMPLE = 3
    """Actors meet again and again, and the sample may be too thin to hold a triangle."""
    CLOSES = 4


@dataclass
class PathTrial:
    """What a candidate gave on a sample.

    Attributes:
        candidate: What was tried.
        pairs: The source and the target or item of each match.
        is_whole: Whether these are all the matches in the graph.
        span: The first and the last time, as they are stored.
        example: The `source`, `target`, `time` and `labels` of one match.
    """

    candidate: CandidatePath
    pairs: list[tuple[str, str]]
    is_whole: bool = True
    span: tuple[Any, Any] = (None, None)
    example: dict[str, Any] = field(default_factory=dict)

    @cached_property
    def actors(self) -> int:
        """How many actors the matches have."""
        if self.candidate.item_label:
            return len({source for source, _ in self.pairs})
        return len({actor for pair in self.pairs for actor in pair})

    @cached_property
    def reach(self) -> int:
        """How many actors are in a triangle, or share an item with another."""
        if self.candidate.item_label:
            return len({source for source, item in self.pairs if item in self.shared_items})
        return len(actors_in_triangles(self.pairs))

    @cached_property
    def shared_items(self) -> set[str]:
        """The items that more than one actor has."""
        sharers = Counter(item for _, item in set(self.pairs))
        return {item for item, count in sharers.items() if count > 1}

    @property
    def strength(self) -> int:
        """The reach. Sharing counts only as far as there are items to tell actors apart by."""
        return min(self.reach, len(self.shared_items)) if self.candidate.item_label else self.reach

    @cached_property
    def prospect(self) -> Prospect:
        """How likely the candidate is to give communities."""
        if self.candidate.item_label:
            is_crowded = max(Counter(item for _, item in set(self.pairs)).values(), default=0) > 2
            return Prospect.BY_SHARING if is_crowded else Prospect.NEVER
        if self.reach:
            return Prospect.CLOSES
        meetings = [pair for pair in self.pairs if pair[0] != pair[1]]
        if not meetings or (len(self.candidate.actor_labels) > 1 and is_one_way(meetings)):
            return Prospect.NEVER
        meet_again = len(set(map(frozenset, meetings))) < len(meetings)
        if meet_again and not self.is_whole and not is_one_way(meetings):
            return Prospect.BEYOND_SAMPLE
        return Prospect.NOT_YET


def rank(trials: list[PathTrial]) -> list[PathTrial]:
    """Put the best first: by prospect, then by the actors reached, then by size."""
    sharing = [one for one in trials if one.prospect == Prospect.BY_SHARING]
    fewest_actors = max((one.strength for one in sharing), default=0) / _DWARFED

    def merit(trial: PathTrial) -> tuple[int, ...]:
        prospect = trial.prospect
        is_catalogue = any(_is_item_of(trial.candidate, one.candidate) for one in sharing)
        if is_catalogue or trial.actors < fewest_actors:
            prospect = min(prospect, Prospect.NOT_YET)
        return prospect, trial.strength, trial.candidate.is_direct, trial.actors, len(trial.pairs)

    return sorted(trials, key=merit, reverse=True)


def _is_item_of(candidate: CandidatePath, other: CandidatePath) -> bool:
    """Whether a candidate's events are things that other actors use, as dated films are rated."""
    return (
        other.item_label == candidate.event
        and other.events > candidate.events
        and other.actor_labels != candidate.actor_labels
    )


def actors_in_triangles(pairs: Iterable[tuple[str, str]]) -> set[str]:
    """The actors who have two contacts that are in contact themselves."""
    contacts = defaultdict(set)
    for source, target in pairs:
        if source != target:
            contacts[source].add(target)
            contacts[target].add(source)
    return {
        actor
        for actor, own in contacts.items()
        if any(not own.isdisjoint(contacts[other]) for other in own)
    }


def is_one_way(pairs: list[tuple[str, str]]) -> bool:
    """Whether nobody both sends and receives. Every triangle has somebody who does."""
    return {source for source, _ in pairs}.isdisjoint(target for _, target in pairs)
