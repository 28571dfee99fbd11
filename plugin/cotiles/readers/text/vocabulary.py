"""What is learnt from a column of text, kept as JSON so that later texts get the same labels."""

import hashlib
import heapq
import math
from collections import Counter
from collections.abc import Collection, Iterable
from typing import Literal, Self

import pyarrow as pa
from pydantic import BaseModel, ConfigDict, ValidationError, model_validator

from cotiles.errors import InputError
from cotiles.readers.text.topics import Topics
from cotiles.readers.text.words import stem, telling_words, usual_spellings
from cotiles.readers.values.distinct import encode
from cotiles.readers.values.labels import Labels
from cotiles.settings.input import InputSettings

_MOST_TEXTS = 50_000
_TEXT_LENGTH = 10_000
"""The characters of a text that are looked at."""
_MOST_WORDS = 2_000
_FEW_TEXTS = 100
"""With fewer, no word can yet be called too rare or too common."""


class Vocabulary(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")

    version: Literal[1] = 1
    most_labels: int
    stems: list[str]
    spellings: list[str]
    rarities: list[float]
    """The inverse document frequency of each stem."""
    topics: Topics | None = None

    @classmethod
    def fit(cls, columns: Iterable[pa.Array], settings: InputSettings) -> Self:
        """Each distinct text counts once, so the order and repeats of rows change nothing."""
        documents = [telling_words(text) for text in _sample(columns)]
        spellings = usual_spellings(Counter(word for document in documents for word in document))
        stemmed = [list(map(stem, document)) for document in documents]
        counts = Counter(root for document in stemmed for root in set(document))
        if len(documents) >= _FEW_TEXTS:
            counts = (
                Counter({root: n for root, n in counts.items() if 1 < n <= len(documents) / 2})
                or counts
            )
        if not counts:
            raise InputError("The text has no words to make labels from. Check --text.")
        stems = sorted(counts, key=lambda root: (-counts[root], root))[:_MOST_WORDS]
        names = [spellings[root] for root in stems]
        is_lda = settings.text_method == "lda"
        return cls(
            most_labels=settings.text_labels,
            stems=stems,
            spellings=names,
            rarities=[round(1 + math.log(len(documents) / counts[root]), 4) for root in stems],
            topics=Topics.fit(_bags(stemmed, stems), names, settings.text_topics)
            if is_lda
            else None,
        )

    @classmethod
    def from_json(cls, text: str) -> Self:
        try:
            return cls.model_validate_json(text)
        except ValidationError:
            raise InputError(
                "The kept vocabulary is damaged, or comes from a newer version. Upgrade "
                "neo4j-cotiles, or load the text into a new graph."
            ) from None

    def to_json(self) -> str:
        return self.model_dump_json()

    def without(self, words: Collection[str]) -> Self:
        """This vocabulary with no trace of these words, which later texts then do not get."""
        kept = [
            position
            for position, forms in enumerate(zip(self.stems, self.spellings, strict=True))
            if not any(form in words for form in forms)
        ]
        if len(kept) == len(self.stems):
            return self
        spellings = [self.spellings[position] for position in kept]
        changes = {
            "stems": [self.stems[position] for position in kept],
            "spellings": spellings,
            "rarities": [self.rarities[position] for position in kept],
            "topics": self.topics.of_words(kept, spellings) if self.topics else None,
        }
        return self.model_copy(update=changes)

    def describe(self) -> str:
        if self.topics:
            return f"up to {self.most_labels} of {len(self.topics.names)} LDA topics"
        return f"up to {self.most_labels} of {len(self.stems):,} keywords"

    def check_settings(self, settings: InputSettings) -> None:
        """Refuse settings that ask for other labels than earlier rows were given."""
        kept = {
            "text_method": "lda" if self.topics else "keywords",
            "text_labels": self.most_labels,
        }
        if self.topics:
            kept["text_topics"] = len(self.topics.names)
        for name, value in kept.items():
            if name in settings.model_fields_set and getattr(settings, name) != value:
                flag = "--" + name.replace("_", "-")
                raise InputError(
                    f"Earlier text was labelled with {flag} {value}, and labels made another way "
                    f"would not match. Leave out {flag}, or load into a new graph."
                )

    def label(self, column: pa.Array) -> Labels:
        texts, codes = encode(column)
        stemmed = [
            list(map(stem, telling_words(text[:_TEXT_LENGTH]))) for text in texts.to_pylist()
        ]
        bags = _bags(stemmed, self.stems)
        if self.topics:
            return Labels.of_lists(self.topics.label(bags, self.most_labels)).take(codes)
        return Labels.of_lists([self._keywords(bag) for bag in bags]).take(codes)

    def _keywords(self, bag: Counter[int]) -> list[str]:
        """The words of highest tf-idf; of equals, the earlier in the vocabulary."""
        ranked = sorted(bag, key=lambda word: (-bag[word] * self.rarities[word], word))
        return [self.spellings[word] for word in ranked[: self.most_labels]]

    @model_validator(mode="after")
    def _has_one_entry_a_stem(self) -> Self:
        rows = self.topics.weights if self.topics else []
        if {len(self.spellings), *map(len, [self.rarities, *rows])} != {len(self.stems)}:
            raise ValueError("its lists differ in length")
        return self


def _sample(columns: Iterable[pa.Array]) -> list[str]:
    """The distinct texts of lowest hash: a fair sample in bounded memory."""
    kept: list[str] = []
    for column in columns:
        texts = {text[:_TEXT_LENGTH] for text in column.unique().to_pylist() if text.strip()}
        kept += texts
        if len(kept) > 2 * _MOST_TEXTS:
            kept = heapq.nsmallest(_MOST_TEXTS, set(kept), key=_hash)
    return heapq.nsmallest(_MOST_TEXTS, set(kept), key=_hash)


def _hash(text: str) -> bytes:
    return hashlib.blake2b(text.encode(), digest_size=16).digest()


def _bags(documents: list[list[str]], stems: list[str]) -> list[Counter[int]]:
    position = {root: at for at, root in enumerate(stems)}
    return [Counter(position[root] for root in roots if root in position) for roots in documents]
