"""Holds back a first run that closes no triangle, since it would call everyone an outlier."""

from collections import defaultdict
from dataclasses import dataclass, field
from itertools import combinations

from cotiles.display.words import counted
from cotiles.errors import InputError
from cotiles.settings.mapping import MappingSettings
from cotiles.settings.patterns import PathPattern
from cotiles.store.discovery.ranking import actors_in_triangles, is_one_way
from cotiles.store.patterns.statements import PatternCypher
from cotiles.store.schema import quote
from cotiles.store.store import Store

_TIES_TO_READ = (2_000, 200_000)
"""Nearly every graph shows a triangle in the first reading, and needs no second."""
_FEWEST_TIES = 10


@dataclass
class _Ties:
    """What the relationships and patterns of a mapping give."""

    pairs: list[tuple[str, str]] = field(default_factory=list)
    source_labels: set[str] = field(default_factory=set)
    target_labels: set[str] = field(default_factory=set)
    is_whole: bool = True
    may_widen: bool = False
    """Some type or pattern has given nothing so far, or pairs actors through items."""


def reason_to_wait(store: Store) -> str | None:
    """Say why a first run should write nothing yet, or return None if it should go ahead.

    A graph under the default names is never held back, and nor is a handful of relationships, as
    in somebody's first trial.

    Raises:
        InputError: The mapping is two-sided, so no later interaction can close a triangle either.
    """
    mapping = store.schema.mapping
    has_default_types = mapping.relationship_types == MappingSettings().relationship_types
    if (has_default_types and not mapping.patterns) or store.model_node() is not None:
        return None
    for limit in _TIES_TO_READ:
        ties = _read_ties(store, limit)
        if actors_in_triangles(ties.pairs):
            return None
        if ties.is_whole:
            break
    if not ties.pairs and not store.value("store/schema/any_relationship"):
        return None  # An empty graph has nothing to be written to.
    is_two_sided = is_one_way(ties.pairs) and ties.source_labels.isdisjoint(ties.target_labels)
    if ties.pairs and is_two_sided and not ties.may_widen:
        raise InputError(_two_sided(ties))
    if not ties.is_whole or (len(ties.pairs) < _FEWEST_TIES and not mapping.patterns):
        return None
    size = counted(len(set(map(frozenset, ties.pairs))), "tie")
    return (
        f"Nothing was written: the mapping gives {size} and no triangle, and a community starts "
        "with three actors who have all interacted. If the stream is young, run again later. If "
        "not, map other interactions, such as those at the end of the file that `cotiles init` "
        "wrote. To go ahead all the same, use `cotiles migrate` first."
    )


def _two_sided(ties: _Ties) -> str:
    sources, targets = (
        " or ".join(sorted(one)) for one in (ties.source_labels, ties.target_labels)
    )
    return (
        f"Nothing was written: the interactions lead only from {sources} to {targets} nodes, so "
        "there can be no triangle, and a community starts with one. Map interactions between "
        f"actors of one kind, or pair the {sources} nodes that share something, by [[patterns]] "
        "with item in the place of target. `cotiles init` offers both in a new cotiles.toml."
    )


def _read_ties(store: Store, limit: int) -> _Ties:
    mapping, ties = store.schema.mapping, _Ties()
    time = f"event.{quote(mapping.time_property)}"
    [in_use] = store.read("store/schema/names_in_use")
    names = [name for name in mapping.relationship_types if name in in_use["types"]]
    direct = [
        PathPattern(match=f"(source)-[event:{quote(name)}]->(target)", time=time) for name in names
    ]
    # Beside patterns, the default type is mapped without the user's having asked for it.
    ties.may_widen = not mapping.patterns and len(names) < len(mapping.relationship_types)
    for pattern in (*direct, *mapping.patterns):
        cypher = PatternCypher.of(pattern, 1, store.schema)
        [found] = store.database.read(cypher.statement("ties"), {"ties": limit})
        pairs = [(repr(source), repr(target)) for source, target in found["ties"]]
        ties.pairs += _sharing(pairs) if cypher.is_two_sided else pairs
        ties.source_labels |= _actor_labels(found["sourceLabels"], mapping)
        ties.target_labels |= _actor_labels(found["targetLabels"], mapping)
        ties.is_whole &= len(pairs) < limit
        ties.may_widen |= cypher.is_two_sided or not pairs
    return ties


def _actor_labels(label_lists: list[list[str]], mapping: MappingSettings) -> set[str]:
    return {label for labels in label_lists for label in labels if label in mapping.actor_labels}


def _sharing(visits: list[tuple[str, str]]) -> list[tuple[str, str]]:
    """Pairs of actors who share an item. Three on one item are enough to show a triangle."""
    sharers = defaultdict(list)
    for actor, item in visits:
        sharers[item].append(actor)
    return [pair for actors in sharers.values() for pair in combinations(actors[:3], 2)]
