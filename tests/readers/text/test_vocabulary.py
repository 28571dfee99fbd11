import json
import random

import pandas as pd
import pytest

from cotiles.errors import InputError
from cotiles.readers import read, read_batches
from cotiles.readers.text.vocabulary import Vocabulary
from cotiles.settings.input import InputSettings

SUBJECTS = [
    ["visa", "passport", "embassy", "border", "customs", "stamp"],
    ["hops", "malt", "yeast", "lager", "barrel", "foam"],
]
KEYWORDS = InputSettings(text="body")
LDA = InputSettings(text="body", text_method="lda", text_topics=2)


def messages(texts):
    return pd.DataFrame({"source": "a", "target": "b", "time": 0, "tags": "x", "body": texts})


def labels_of(texts, settings=KEYWORDS, vocabulary=None):
    return read(messages(texts), settings, vocabulary=vocabulary).interactions.label_lists()


def two_subjects():
    chance = random.Random(0)
    return [" ".join(chance.choices(SUBJECTS[number % 2], k=8)) for number in range(60)]


def test_keywords_join_the_forms_of_a_word_and_leave_out_what_says_nothing():
    texts = [
        "The Visas aren't <b>ready</b> in 2024",
        "A visa, see https://example.org",
        "visa",
        None,
    ]
    assert labels_of(texts) == [["ready", "visa"], ["visa"], ["visa"], []]


def test_the_most_telling_words_are_chosen():
    settings = InputSettings(text="body", text_labels=1)
    assert labels_of(["trip visa", "trip hotel", "trip"], settings) == [
        ["visa"],
        ["hotel"],
        ["trip"],
    ]


def test_a_column_of_labels_counts_beside_the_text_only_if_it_is_named():
    assert labels_of(["visa"], InputSettings(text="body", labels="tags")) == [["visa", "x"]]


def test_lda_finds_planted_subjects_and_names_them_by_their_words():
    labels = labels_of(two_subjects(), LDA)
    for number, subject in enumerate(SUBJECTS):
        (topic,) = {name for names in labels[number::2] for name in names}
        assert set(topic.split("-")) < set(subject)


@pytest.mark.parametrize("settings", [KEYWORDS, LDA])
def test_a_kept_vocabulary_gives_later_texts_the_same_labels(settings):
    texts = two_subjects()
    first = read(messages(texts), settings)
    kept = json.dumps(json.loads(first.vocabulary))
    later = labels_of([texts[7], "entirely unheard words"], KEYWORDS, kept)
    assert later == [first.interactions.label_lists()[7], []]


@pytest.mark.parametrize("settings", [KEYWORDS, LDA])
def test_the_order_and_batching_of_rows_do_not_change_the_vocabulary(settings):
    texts = two_subjects()
    shuffled = read_batches([messages(texts[:20:-1]), messages(texts[:30])], settings)
    assert shuffled.vocabulary == read(messages(texts), settings).vocabulary


def test_another_method_than_the_kept_one_is_refused():
    kept = read(messages(["visa"]), KEYWORDS).vocabulary
    with pytest.raises(InputError, match="labelled with --text-method keywords"):
        labels_of(["visa"], LDA, kept)


def test_a_damaged_vocabulary_is_refused():
    kept = json.loads(read(messages(["visa"]), KEYWORDS).vocabulary) | {"spellings": []}
    with pytest.raises(InputError, match="vocabulary is damaged"):
        labels_of(["visa"], KEYWORDS, json.dumps(kept))


def test_text_without_words_is_refused():
    with pytest.raises(InputError, match="no words to make labels from"):
        labels_of(["12", "of the"])


@pytest.mark.parametrize("settings", [KEYWORDS, LDA])
def test_a_word_can_be_taken_out_of_a_vocabulary(settings):
    fitted = read_batches(messages(two_subjects()), settings).vocabulary
    [[label, *_]] = labels_of(["visa passport"], settings, fitted)
    word = label.split("-")[0]
    remaining = Vocabulary.from_json(fitted).without({word}).to_json()
    assert word not in remaining
    [labels] = labels_of([" ".join(SUBJECTS[0])], settings, remaining)
    assert set(labels[0].split("-")) <= set(SUBJECTS[0]) - {word}
