"""The features of each actor at a snapshot that bear on whether it will leave.

An edge is *lasting* if it will outlive the next window even with no further interaction.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.sparse import csr_array

from cotiles.engine.consolidation.cores import as_network, split
from cotiles.engine.snapshot import Snapshot
from cotiles.engine.sparse import row_of_entries, row_sizes
from cotiles.scores.outlier import score_outliers
from cotiles.scores.rows import kept, pattern, row_maxima, row_sums
from cotiles.stream.time import span_micros

CHAIN = 3
"""How many earlier windows a row looks back on."""
ABSENT = -1.0
"""Stands for a feature of an earlier window in which the actor was not seen."""
_CHAINED = ("outlierScore", "communityFocus", "labelSetMatch", "degree")
BASELINE = ("degree", "interactions", "idle", "lastingEdges")
"""The features of degree and recency, which make the simple model that the forecast must beat."""


class Observation(NamedTuple):
    """What was known of the actors in the window with this index."""

    window: int
    actors: pd.DataFrame
    """A row for each active actor, by id: its features, and whether it is a `member`."""


def observe(snapshot: Snapshot) -> Observation:
    """Work out the features of every actor that is active in the snapshot."""
    graph, settings = snapshot.graph, snapshot.settings
    window, adjacency = span_micros(settings.window), graph.adjacency
    age = snapshot.clock - graph.latest[graph.edge_of]
    lasting = pattern(kept(adjacency, age + window < span_micros(settings.ttl)))
    core = row_sizes(snapshot.cores) > 0
    lasting_cores = split(as_network(lasting), snapshot.cores.T.tocsr(), by_edges=True)
    lasting_roles = np.bincount(lasting_cores.indices, minlength=len(core))
    on_topic = _lasting_ties_on_topic(snapshot, lasting, window)
    recent = snapshot.interactions.take(snapshot.interactions.time > snapshot.clock - window)
    activity = np.bincount(np.r_[recent.source, recent.target], minlength=len(core))
    paper = score_outliers(
        adjacency, snapshot.cores, graph.actor_labels, snapshot.community_labels, settings.weight
    )
    columns = {
        **paper.columns(),
        "degree": graph.degrees,
        "interactions": row_sums(adjacency, adjacency.data),
        "recentInteractions": activity,
        "idle": _row_minima(adjacency, age) / window,
        "lastingEdges": row_sizes(lasting),
        "lastingCoreNeighbours": lasting @ core.astype(float),
        "lastingCoreRoles": lasting_roles,
        "lastingTiesToLastingCores": lasting @ (lasting_roles > 0).astype(float),
        "busiestLastingNeighbour": row_maxima(lasting, activity[lasting.indices]),
        "lastingTiesOnTopic": on_topic,
        "coreRoles": row_sizes(snapshot.cores),
        "memberships": row_sizes(snapshot.members),
        "tenure": row_maxima(snapshot.members, (snapshot.start - snapshot.since) / window),
    }
    actors = pd.DataFrame(columns, pd.Index(graph.actors, dtype=object), dtype=np.float32)
    return Observation(snapshot.index, actors.assign(member=actors["memberships"] > 0))


def members_with_chains(history: Sequence[Observation]) -> pd.DataFrame:
    """Return the features of the last observation's members, with their chains (section 4.3).

    A chain is the actor's scores and degree in each of the `CHAIN` windows before. The column
    `outlierScore-2`, for example, is its score two windows earlier.
    """
    now = history[-1]
    members = now.actors[now.actors["member"]].drop(columns="member")
    earlier = {now.window - seen.window: seen.actors for seen in history[-1 - CHAIN : -1]}
    chains = {}
    for back in range(1, CHAIN + 1):
        then = earlier.get(back, members[:0])
        rows = then.index.get_indexer(members.index)
        for name in _CHAINED:
            # An actor that was not seen has the row -1, and so gets the appended value.
            chains[f"{name}-{back}"] = np.append(then[name].to_numpy(), ABSENT)[rows]
    return pd.concat([members, pd.DataFrame(chains, members.index, dtype=np.float32)], axis=1)


def _lasting_ties_on_topic(snapshot: Snapshot, lasting: csr_array, window: int) -> NDArray:
    """Measure how established the labels on each actor's lasting ties to core actors are.

    The measure is the most uses that any of those labels has in any one community. An actor stays
    in a periphery only while its edge carries a label of the community, and a rare label may
    expire.
    """
    live, actors = snapshot.interactions, lasting.shape[0]
    if not snapshot.community_labels.nnz:
        return np.zeros(actors)
    live = live.take(live.time + span_micros(snapshot.settings.ttl) > snapshot.clock + window)
    use = snapshot.community_labels.max(axis=0).toarray().ravel()
    labels = csr_array(
        (use[live.label_codes], live.label_codes, live.label_start), (len(live), len(use))
    )
    strength, core = row_maxima(labels, labels.data), row_sizes(snapshot.cores) > 0
    best = np.zeros(actors)
    for actor, other in ((live.source, live.target), (live.target, live.source)):
        np.maximum.at(best, actor, strength * core[other])
    return best


def _row_minima(matrix: csr_array, values: NDArray) -> NDArray:
    least = np.full(matrix.shape[0], np.inf)
    np.minimum.at(least, row_of_entries(matrix), values.astype(float))
    return least
