"""Guessing the columns of the source and the target from a header."""

import re
from collections.abc import Container, Sequence

from cotiles.readers import headers
from cotiles.readers.guessing.sample import Parts, Sample

_OTHER_END = {"source": "target", "target": "source"}
_VAGUE_NAMES = frozenset(("source", "src", "origin", "target", "start", "end", "u", "v", "i", "j"))
"""These also head a client program, a place, a class to predict, a time or a counter."""
_CLIENT_PROGRAM = re.compile(r"<a href=| for (iPhone|iPad|Android)|Web (App|Client)")
_ITEM_WORDS = frozenset(("item", "product", "movie", "page", "paper", "post", "article"))
_MOST_OFFERS = 3


def called(sample: Sample, names: Container[str | None], used: Parts) -> list[int]:
    """The unused columns that have one of the names. The bare name beats `name_id` and the like."""
    free = [at for at, name in enumerate(sample.known) if name and at not in used.values()]
    found = [at for at in free if sample.known[at] in names]
    header = sample.table.header or []
    return [at for at in found if headers.plain_name(header[at]) == sample.known[at]] or found


def may_be_actors(sample: Sample, position: int) -> bool:
    """Whether nothing shows the column to hold times or quantities instead."""
    if sample.holds_dates(position) or sample.holds_clocks(position):
        return False
    words = sample.words(position)
    if words & {"start", "end", *headers.TIME_WORDS} and "id" not in words:
        return not sample.holds_times(position)
    return not (words & headers.QUANTITY_WORDS and sample.mostly(position, headers.is_number))


def ends_by_name(sample: Sample, given: Parts) -> Parts:
    """The ends that the user left open and that a usual header names."""
    if "item" in given:
        return {} if "source" in given else _actor_of_items(sample, given)
    if not {"source", "target"} & given.keys() and (pair := _named_pair(sample, given)):
        return pair
    found: Parts = {}
    for end in _OTHER_END:
        if end not in given and (named := _actors_called(sample, headers.NAMES[end][0], given)):
            found[end] = sample.only(named, end)
    return found


def ends_by_elimination(sample: Sample, known: Parts, free: list[int]) -> Parts:
    """The missing ends, if just that many columns are left and their values agree."""
    ends = ["source"] if "item" in known else ["source", "target"]
    missing = [end for end in ends if end not in known]
    if len(free) != len(missing) or not all(may_be_actors(sample, at) for at in free):
        return {}
    found = dict(zip(missing, free, strict=True))
    # `author, paper` are not two actors, so the two columns must have someone in common.
    if len(ends) == 1 or sample.overlap(*((known | found)[end] for end in ends)):
        return found
    return {}


def check_lone_ends(sample: Sample, parts: Parts, guessed: Container[str]) -> None:
    """Ask about an end that was taken for a vague name alone, unless the values bear it out."""
    if not {"source", "target"} <= parts.keys() or not sample.table.header:
        return
    is_pair = (sample.known[parts["source"]], sample.known[parts["target"]]) in headers.PAIRS
    if is_pair and not sample.mostly(parts["source"], _CLIENT_PROGRAM.search):
        return
    for end, other_end in _OTHER_END.items():
        at, other = parts[end], parts[other_end]
        if end not in guessed or sample.known[at] not in _VAGUE_NAMES:
            continue
        if sample.share_actors(at, other):
            continue
        rivals = _partners(sample, other, parts)
        if not rivals and all(sample.mostly(column, headers.is_number) for column in (at, other)):
            continue
        raise sample.question(
            f"{sample.table.column_name(at)} has no actor in common with "
            f"{sample.table.column_name(other)}, so it may not be the {end}",
            f"Choose with --{end}",
            sample.offer([{end: rival} for rival in [*rivals, at]]),
        )


def likely_ends(sample: Sample, parts: Parts) -> list[Parts]:
    """Ways to fill in the missing ends with columns that have actors in common, best first."""
    if "item" in parts or {"source", "target"} <= parts.keys():
        return []
    for end, other_end in _OTHER_END.items():
        if other_end in parts:
            return [{end: at} for at in _partners(sample, parts[other_end], parts)]
    columns = _unused_actors(sample, parts)[:30]
    people = [at for at in columns if sample.words(at) & set(headers.NAMES["actor"][0])]
    items = [at for at in columns if sample.words(at) & _ITEM_WORDS and at not in people]
    if len(people) == 1 and items:
        # Users and items that are both numbered from 0 have ids in common by chance.
        return [{"source": people[0], "item": items[0]}]
    pairs = [(one, other) for one in columns for other in columns if one < other]
    pairs = [pair for pair in pairs if sample.cells[pair[0]] != sample.cells[pair[1]]]
    pairs = sorted(pairs, key=lambda pair: -sample.overlap(*pair))[:_MOST_OFFERS]
    return [{"source": one, "target": other} for one, other in pairs if sample.overlap(one, other)]


def _actors_called(sample: Sample, names: Sequence[str], used: Parts) -> list[int]:
    return [at for at in called(sample, names, used) if may_be_actors(sample, at)]


def _named_pair(sample: Sample, given: Parts) -> Parts:
    named = {}
    for pair in headers.PAIRS:
        ends = [_actors_called(sample, [name], given) for name in pair]
        if all(ends):
            named[pair] = ends
    if len(named) > 1:
        named.pop(("start", "end"), None)
    if len(named) > 1:
        # `source, target` wins, unless only another pair has someone in common.
        sharing = [pair for pair, ends in named.items() if sample.overlap(ends[0][0], ends[1][0])]
        if headers.PAIRS[0] not in named or (sharing and headers.PAIRS[0] not in sharing):
            return {}
    if not named:
        return {}
    sources, targets = next(iter(named.values()))
    return {"source": sample.only(sources, "source"), "target": sample.only(targets, "target")}


def _actor_of_items(sample: Sample, given: Parts) -> Parts:
    sources = _actors_called(sample, headers.NAMES["source"][0], given)
    if all(sample.known[at] in _VAGUE_NAMES for at in sources):
        sources += _actors_called(sample, headers.NAMES["actor"][0], given)
    return {"source": sample.only(sources, "source")} if sources else {}


def _unused_actors(sample: Sample, parts: Parts) -> list[int]:
    free = [at for at in sample.positions if at not in parts.values() and sample.cells[at]]
    return [at for at in free if may_be_actors(sample, at)]


def _partners(sample: Sample, position: int, parts: Parts) -> list[int]:
    """The unused columns that have actors in common with a column, those with most first."""
    columns = [at for at in _unused_actors(sample, parts) if sample.share_actors(at, position)]
    return sorted(columns, key=lambda at: -sample.overlap(at, position))[:_MOST_OFFERS]
