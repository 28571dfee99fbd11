"""Gives each community of a view a colour of its own, and the same one in other views."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from cotiles.explorer import records

# The first six are from Paul Tol's light scheme for colour-blind readers. Its second blue and its
# second green are too like the first, so a violet and a tan take their places.
PALETTE = ("#77aadd", "#ee8866", "#44bb99", "#eedd88", "#ffaabb", "#bbcc33", "#bb99dd", "#c4a484")


def numbered_colour(number: int) -> str:
    """Return the colour that a community or a focus has unless another has taken it."""
    return PALETTE[(number - 1) % len(PALETTE)]


def view_colours(
    shown: Iterable[int], largest: Sequence[int], subject: int | None = None
) -> dict[int, str]:
    """Colour the communities of a view, so that none share a colour while colours remain.

    Args:
        shown: The communities in the view.
        largest: The largest living ones, in order. They are coloured first, as on the map, and
            each view then departs from that only to avoid a clash.
        subject: The community that the view is about. It always keeps its colour.
    """
    usual = _assign(largest, {})
    rank = {id: place for place, id in enumerate(largest)}
    ordered = sorted(dict.fromkeys(shown), key=lambda id: (id != subject, rank.get(id, len(rank))))
    return _assign(ordered, usual)


def communities_in(shown: object) -> Iterator[int]:
    """Yield the communities that a record, or a list of records, has a page draw."""
    match shown:
        case records.Community() | records.Neighbour():
            yield shown.id
        case records.Actor():
            yield from filter(None, [shown.community_id])
        case records.Change():
            yield from (shown.community_id, shown.other_id)
        case records.Record():
            yield from communities_in([value for _, value in shown])
        case list():
            for item in shown:
                yield from communities_in(item)


def _assign(ordered: Sequence[int], usual: Mapping[int, str]) -> dict[int, str]:
    """Hand out the whole palette before any colour is used again."""
    colours: dict[int, str] = {}
    for first in range(0, len(ordered), len(PALETTE)):
        free, displaced = list(PALETTE), []
        for id in ordered[first : first + len(PALETTE)]:
            wish = usual.get(id, numbered_colour(id))
            if wish in free:
                free.remove(wish)
                colours[id] = wish
            else:
                displaced.append(id)
        colours.update(zip(displaced, free, strict=False))
    return colours
