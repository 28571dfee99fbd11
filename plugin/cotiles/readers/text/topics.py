"""Topics by latent Dirichlet allocation, which the ATAC paper uses for its abstracts."""

from collections import Counter
from typing import Self

import numpy as np
from pydantic import BaseModel, ConfigDict
from scipy.sparse import csr_array
from scipy.special import digamma

from cotiles.stream.interactions import starts

_NAME_WORDS = 3
_LEAST_SHARE = 0.25
"""Beside its main topic, a text gets those that make up this much of it."""
_FIT_TEXTS = 20_000


class Topics(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")

    names: list[str]
    weights: list[list[float]]
    """Topics by words: scikit-learn's `components_`."""

    @classmethod
    def fit(cls, bags: list[Counter[int]], spellings: list[str], count: int) -> Self:
        from sklearn.decomposition import LatentDirichletAllocation

        model = LatentDirichletAllocation(count, random_state=0)
        weights = model.fit(_matrix(bags[:_FIT_TEXTS], len(spellings))).components_.round(4)
        return cls._named(weights, spellings)

    def of_words(self, kept: list[int], spellings: list[str]) -> Self:
        """The same topics over only the words at these positions, and named by those."""
        return self._named(np.array(self.weights)[:, kept], spellings)

    @classmethod
    def _named(cls, weights: np.ndarray, spellings: list[str]) -> Self:
        leading = np.argsort(-weights, kind="stable")[:, :_NAME_WORDS]
        names = ["-".join(spellings[word] for word in row) for row in leading]
        return cls(names=names, weights=weights.tolist())

    def label(self, bags: list[Counter[int]], most: int) -> list[list[str]]:
        if not bags:
            return []
        shares = self._shares(bags)
        ranked = np.argsort(-shares, kind="stable")[:, :most]
        return [
            [
                self.names[topic]
                for topic in topics
                if topic == topics[0] or row[topic] >= _LEAST_SHARE
            ]
            if bag
            else []
            for bag, row, topics in zip(bags, shares, ranked, strict=True)
        ]

    def _shares(self, bags: list[Counter[int]]) -> np.ndarray:
        from sklearn.decomposition import LatentDirichletAllocation

        weights = np.array(self.weights)
        model = LatentDirichletAllocation(len(weights))
        model.components_ = weights
        model.exp_dirichlet_component_ = np.exp(
            digamma(weights) - digamma(weights.sum(axis=1, keepdims=True))
        )
        model.doc_topic_prior_ = 1 / len(weights)
        return np.asarray(model.transform(_matrix(bags, weights.shape[1])))


def _matrix(bags: list[Counter[int]], width: int) -> csr_array:
    words = np.array([word for bag in bags for word in bag], np.int32)
    counts = np.array([count for bag in bags for count in bag.values()], float)
    first = starts(np.array([len(bag) for bag in bags])).astype(np.int32)
    return csr_array((counts, words, first), shape=(len(bags), width))
