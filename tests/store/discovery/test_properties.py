import pytest
from neo4j.time import Date

from cotiles.store.discovery.properties import amount_key, event_time, id_key, labels_key, name_key

UUID = "3f2b8c1e-9d4a-4c6b-8e2f-1a7d5c9b0e34"
DAY = Date(2024, 3, 1)


def time_of(*rows):
    return event_time(list(rows), "timestamp", is_given=False)


@pytest.mark.parametrize(
    ("row", "key"),
    [
        ({"closedAt": DAY, "openedAt": DAY, "lastEditDate": DAY}, "openedAt"),
        ({"id": 10**12, "creationDate": 10**12}, "creationDate"),
        ({"accountNumber": 10**9, "dateOfBirth": DAY, "step": 7}, None),
    ],
)
def test_the_time_is_when_it_happened_and_never_an_id_or_a_birthday(row, key):
    assert getattr(time_of(row), "key", None) == key


@pytest.mark.parametrize(
    ("day", "month_at", "is_doubtful"),
    [("27/08/2017", 3, False), ("08/27/2017", 0, False), ("03/04/2017", 3, True)],
)
def test_the_order_of_day_and_month_is_read_from_the_values(day, month_at, is_doubtful):
    time = time_of({"d": day})
    assert time.expression.split(" + '-' + ")[1] == f"substring(event.d, {month_at}, 2)"
    assert bool(time.doubt) == is_doubtful


def test_a_day_is_joined_with_its_time_of_day():
    assert time_of({"d": "2017-08-27", "t": "14:30"}).expression == "event.d + ' ' + event.t"
    assert time_of({"d": "2017-08-27 09:00", "t": "14:30"}).is_stored


@pytest.mark.parametrize(
    ("rows", "found"),
    [
        ([{"episodes": [UUID]}], None),
        ([{"episodes": [UUID], "words": ["beer"]}], ("words", None)),
        ([{"topicIds": ["a", "b"]}], None),
        ([{"tags": "beer|wine"}], ("tags", "|")),
        ([{"subject": f"Mail {number}"} for number in range(60)], None),
    ],
)
def test_labels_are_words_that_recur(rows, found):
    assert labels_key(rows) == found


def test_a_tag_is_named_by_what_a_person_can_read():
    assert name_key([{"uuid": UUID, "link": "https://example.org/beer", "word": "beer"}]) == "word"
    assert name_key([{"uuid": UUID}]) is None


def test_an_id_tells_the_nodes_apart_and_a_constraint_settles_it():
    rows = [{"name": "Sam", "userId": number, "login": f"sam{number}"} for number in range(3)]
    assert (id_key(rows, set()), id_key(rows, {"login"})) == ("userId", "login")


def test_an_amount_is_text_only_where_a_pattern_converts_it():
    rows = [{"call_duration": "38", "rating": 4}]
    assert amount_key(rows, may_be_text=True) == "call_duration"
    assert amount_key(rows, may_be_text=False) is None
