"""`cotiles.circles` and `Graph.circles`."""

from collections.abc import Iterable
from typing import Any

import pandas as pd

from cotiles.analyses.circles.settings import CirclesSettings
from cotiles.analyses.circles.survey import GroupChoice, find_circles
from cotiles.analyses.source import FileSource, GraphSource
from cotiles.readers.instants import instant
from cotiles.settings.sources import load, take
from cotiles.stream.interactions import ActorId


def circles(
    data: Any,
    *,
    ego: ActorId | None = None,
    neighbourhoods: bool = False,
    members: Iterable[ActorId] | None = None,
    at: object = None,
    **settings: Any,
) -> pd.DataFrame:
    """Say how normal each group is, from -1 up, and which attributes are its focus (AMEN).

    The groups are the communities' cores, the oddest first, unless one of `ego`, `neighbourhoods`
    and `members` is given.

    Args:
        data: A path, a DataFrame or a NetworkX graph.
        ego: Find the circles around this actor, the most normal first.
        neighbourhoods: Rank every actor's neighbourhood, the oddest first.
        members: Assess the one group of these actors.
        at: The moment to look at; by default the latest.
        **settings: Those of the input and of the model, and `attributes` (node properties to use
            in place of labels), `norm` ("l1", "l2" or "top-3", say), `circle_count` and `summary`.
            A summary keeps that many groups, chosen by `normality_weight`, `coverage_weight` and
            `diversity_weight`, and leaves how well it meets each in `attrs["summary"]`.

    Returns:
        A row for each group, with its size, its `normality`, the `internal` and `external` terms
        of that, its `focus` and the `focusWeights`. With `ego`, `attrs["egoNormality"]` is the
        mean normality of all its circles, or None if it has none.

    Example:
        >>> import cotiles, networkx
        >>> club = networkx.karate_club_graph()
        >>> cotiles.circles(club, members=[0, 1, 2, 3], attributes=["club"])["focus"][0]
        ['club=Mr. Hi']
    """
    chosen = load(CirclesSettings, **take(settings, CirclesSettings))
    choice = GroupChoice(ego, neighbourhoods, members)
    return find_circles(FileSource.of(data, **settings), choice, chosen, instant(at))


def on_graph(
    source: GraphSource,
    /,
    *,
    ego: ActorId | None = None,
    neighbourhoods: bool = False,
    members: Iterable[ActorId] | None = None,
    at: object = None,
    write: bool = False,
    **settings: Any,
) -> pd.DataFrame:
    """Say how normal each of the graph's groups is, and which attributes are its focus (AMEN).

    The groups are the communities' cores unless one of the first three arguments is given.

    Args:
        ego: Find the circles around this actor, the most normal first.
        neighbourhoods: Rank every actor's neighbourhood, the oddest first.
        members: Assess the one group of these actors.
        at: The moment to look at; by default the model's clock. It rules out `write`.
        write: Give the groups' nodes their normality and focus. It rules out `members`.
        **settings: The method's own, such as `attributes` or `norm`. `cotiles.circles` lists them.

    Returns:
        The same table as `cotiles.circles`.

    Example:
        >>> graph.circles(members=["ann", "bob", "cy"])["focus"][0]
        ['sql']
    """
    choice = GroupChoice(ego, neighbourhoods, members)
    chosen = load(CirclesSettings, **settings)
    return find_circles(source, choice, chosen, instant(at), write=write)
