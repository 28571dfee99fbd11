"""`cotiles.active` and `Graph.active`."""

from typing import Any

import pandas as pd

from cotiles.analyses.active.groups import find_active
from cotiles.analyses.active.settings import ActiveSettings
from cotiles.analyses.source import FileSource, GraphSource
from cotiles.readers.instants import instant
from cotiles.settings.sources import load, take
from cotiles.stream.interactions import ActorId


def active(
    data: Any, actor: ActorId, about: Any, *, at: object = None, **settings: Any
) -> pd.DataFrame:
    """Find the close-knit group around an actor that is active on some topics (ATAC).

    Args:
        data: A path or a DataFrame.
        actor: The id of the actor to look around.
        about: The topics, as one label or several.
        at: The moment to look at; by default the latest.
        **settings: Those of the input, `ttl`, and the conditions: `hops`, `k`, `min_activities`,
            `min_activeness`, `decay_base`, `age_unit` and `lookback`.

    Returns:
        A row for each member, the most active first, with its `activeness`, its `activities` on
        the topics, its `hops` from the actor and its `degree` in the group. With no rows,
        `attrs["reason"]` says which condition left nobody, and what to relax.

    Example:
        >>> import cotiles, pandas
        >>> pairs = [("ann", "bob"), ("bob", "cy"), ("cy", "ann")]
        >>> mail = pandas.DataFrame(pairs, columns=["source", "target"])
        >>> mail = mail.assign(timestamp="2024-01-01", labels="sql")
        >>> cotiles.active(mail, "ann", "sql", k=2, min_activities=1)["actor"].tolist()
        ['ann', 'bob', 'cy']
    """
    chosen = load(ActiveSettings, **take(settings, ActiveSettings))
    return find_active(FileSource.of(data, **settings), actor, about, chosen, instant(at))


def on_graph(
    source: GraphSource,
    /,
    actor: ActorId,
    about: Any,
    *,
    at: object = None,
    write: bool = False,
    **settings: Any,
) -> pd.DataFrame:
    """Find the close-knit group around an actor of the graph that is active on some topics (ATAC).

    Args:
        actor: The id of the actor to look around.
        about: The topics, as one label or several.
        at: The moment to look at; by default the model's clock. It rules out `write`.
        write: Make an `ActiveGroup` node of the group, which the job `active` keeps up to date.
        **settings: The conditions, such as `hops` or `k`. `cotiles.active` lists them.

    Returns:
        The same table as `cotiles.active`.

    Example:
        >>> sorted(graph.active("ann", "sql", k=2, min_activities=1)["actor"])
        ['ann', 'bob', 'cy']
    """
    chosen = load(ActiveSettings, **settings)
    return find_active(source, actor, about, chosen, instant(at), write=write)
