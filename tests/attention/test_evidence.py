import numpy as np
import pytest
from scipy.sparse import csr_array

from cotiles.attention.behaviour import list_ends
from cotiles.attention.evidence import (
    count_conversations,
    count_exchanges,
    exchanges_needed,
    weigh_contacts,
)
from cotiles.engine.model import replay
from cotiles.settings.model import ModelSettings
from cotiles.stream.interactions import Interactions
from cotiles.stream.time import DAY


def window_of(*rows):
    """The open window of rows that ann sent, each given as a contact, a time and labels."""
    contacts, times, labels = map(list, zip(*rows, strict=True))
    sent = Interactions.from_columns(["ann"] * len(rows), contacts, np.array(times), labels)
    *_, last = replay(sent, ModelSettings(ttl="60d", window="30d", start=0))
    return last


def test_a_mail_to_many_is_one_exchange_and_so_is_a_day_with_one_contact():
    mail = [(contact, DAY, []) for contact in ("bob", "cat", "dan")]
    chat = [("bob", 2 * DAY + turn, []) for turn in range(5)]
    window = window_of(*mail, *chat, ("cat", 2 * DAY + 9, []), ("bob", 3 * DAY, []))
    assert count_exchanges(window, list_ends(window), after=0).tolist() == [4, 3, 2, 1]
    assert count_exchanges(window, list_ends(window), after=DAY).tolist() == [3, 2, 1, 0]


@pytest.mark.parametrize(
    ("others", "labels", "is_sent", "expected"),
    [(4, ["golf"], False, 1), (4, [], False, 4), (4, ["golf"], True, 4), (30, ["pay"], False, 6)],
)
def test_answers_in_one_thread_are_one_exchange_unless_they_are_a_flood(
    others, labels, is_sent, expected
):
    pairs = [("ann", f"b{n}") if is_sent else (f"b{n}", "ann") for n in range(others)]
    rows = [(*pair, DAY + n * DAY // 8, labels) for n, pair in enumerate(pairs)]
    *_, window = replay(Interactions.from_rows(rows), ModelSettings(start=0))
    exchanges = count_exchanges(window, list_ends(window), after=0)
    assert exchanges.tolist() == [expected] + [1] * others


@pytest.mark.parametrize(
    ("exchanges", "needed"),
    [
        ([0, 0], 2),
        ([4] * 50, 2),
        ([10] * 50, 4),
        ([10] * 50 + [0] * 500, 4),
        ([4] * 500 + [200], 2),
        ([30] * 20 + [1] * 100, 5),
    ],
)
def test_the_evidence_needed_follows_those_who_do_the_work(exchanges, needed):
    assert exchanges_needed(np.array(exchanges)) == needed


def test_a_mail_to_four_is_a_quarter_of_a_contact_for_both_sides():
    mail = [(contact, DAY, []) for contact in ("bob", "cat", "dan", "eve")]
    window = window_of(*mail, ("bob", 2 * DAY, []))
    weights = weigh_contacts(window, list_ends(window), np.ones(5, bool)).toarray()
    assert weights[0].tolist() == weights[:, 0].tolist() == [0, 1, 0.25, 0.25, 0.25]


def test_a_week_of_rows_with_the_same_labels_is_one_conversation():
    thread = [("bob", day * DAY, ["golf", "work"]) for day in (1, 2, 3)]
    others = [("cat", 4 * DAY, ["work"]), ("cat", 5 * DAY, []), ("bob", 9 * DAY, ["golf", "work"])]
    window = window_of(*thread, *others)
    golf = csr_array([[1, 0]] * 3)
    is_counted = np.array([True, False, True])
    on_any, on_golf = count_conversations(window, list_ends(window), is_counted, golf)
    assert on_any.tolist() == [3, 0, 1]
    assert on_golf.tolist() == [2, 0, 0]
