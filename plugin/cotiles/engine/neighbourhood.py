"""Some live actors, with all that their outlier and misfit scores are made from."""

from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from cotiles.engine.snapshot import Snapshot


class Neighbourhood(NamedTuple):
    """The actors to score, their contacts, and the labels of every living community.

    The people in it are those actors and their contacts. People and labels are in text order and
    communities in the order of id, as in a snapshot. So every sum is taken in the same order, and
    an actor's scores are the same to the bit in whichever neighbourhood it is scored.
    """

    adjacency: csr_array
    """Actors by people: live interactions."""
    strengths: csr_array
    """Actors by people: the strength of each tie."""
    actor_labels: csr_array
    """Actors by labels: live interactions."""
    own_rows: NDArray[np.int32] | slice
    """Where each actor is among the people."""
    cores: csr_array
    """People by communities: 1 for core."""
    primary: NDArray[np.int32]
    """Each person's primary community, as a column of `cores`, or -1."""
    community_ids: NDArray[np.int64]
    community_labels: csr_array
    """Communities by labels: live interactions inside the core."""
    labels: NDArray[np.object_]
    is_labelled: bool
    """Whether any live interaction has a label, inside the neighbourhood or not."""

    @classmethod
    def of(cls, snapshot: Snapshot) -> Self:
        """Return the neighbourhood of all the snapshot's actors."""
        graph = snapshot.graph
        return cls(
            adjacency=graph.adjacency,
            strengths=graph.by_actors(graph.strengths),
            actor_labels=graph.actor_labels,
            own_rows=slice(None),
            cores=snapshot.cores,
            primary=snapshot.primary,
            community_ids=snapshot.community_ids,
            community_labels=snapshot.community_labels,
            labels=graph.labels,
            is_labelled=bool(graph.actor_labels.nnz),
        )
