"""Cores, with and without their identities, in terms of one `LiveGraph`."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array


class Groups(NamedTuple):
    cores: csr_array
    """Groups by actors."""
    topics: csr_array
    """Groups by labels."""

    @classmethod
    def without_topics(cls, cores: csr_array, labels: int) -> "Groups":
        """These cores with no topic, in a graph that has this many labels."""
        return cls(cores, csr_array((cores.shape[0], labels), dtype=np.int32))

    def take(self, rows: NDArray) -> "Groups":
        return Groups(self.cores[rows], self.topics[rows])


class Communities(NamedTuple):
    """In the order of id."""

    groups: Groups
    ids: NDArray[np.int64]
    born: NDArray[np.int64]
    next_id: int

    def without(self, ids: list[int]) -> "Communities":
        if not ids:
            return self
        kept = ~np.isin(self.ids, ids)
        return Communities(self.groups.take(kept), self.ids[kept], self.born[kept], self.next_id)
