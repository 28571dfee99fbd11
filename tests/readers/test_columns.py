import pytest

from cotiles.readers import read
from cotiles.settings.input import InputSettings
from tests.readers.sample import EXPECTED, cells, listed, refusal, rows_of, save, text

UNLABELLED = [(*row[:3], []) for row in EXPECTED]


@pytest.mark.parametrize(
    "header",
    [
        "SOURCE, Target ,TimeStamp,Labels",
        "from,to,date,tags",
        "src,dst,ts,topics",
        "Sender ID,Recipient ID,Sent (UTC),Keywords",
        "from_user,to_user,created_at,hashtags",
        "user1,user2,time,category",
        ":START_ID,:END_ID,datetime,label",
    ],
)
def test_usual_headers_are_known_in_any_order(header):
    rows = [[*reversed(row), "x"] for row in cells()]
    assert rows_of(save(text(rows, [*reversed(header.split(",")), "note"]))) == EXPECTED


def test_an_unusual_header_is_read_by_position_with_a_warning(caplog):
    assert rows_of(save(text(header=["von", "an", "Zeit", "Themen"]))) == EXPECTED
    assert "'von, an, Zeit, Themen' is taken for a header" in caplog.text


def test_one_unusual_name_is_found_by_elimination():
    assert rows_of(save(text(header=["sender", "addressee", "posted", "tags"]))) == EXPECTED


def test_a_full_pair_of_names_wins_over_a_lone_one():
    rows = [["web", *row] for row in cells()]
    assert rows_of(save(text(rows, ["source", "from", "to", "time", "tags"]))) == EXPECTED


def test_two_columns_for_one_part_need_the_flag():
    path = save(text([[*row, 5] for row in cells()], ["from", "to", "sent", "tags", "created"]))
    assert "column 3 (sent) and column 5 (created) could each be the time" in refusal(path)
    assert rows_of(path, time="Sent") == EXPECTED


@pytest.mark.parametrize("header", ["customer,product,date", "author,paper,date", "uid,iid,date"])
def test_actors_and_items_are_not_taken_for_two_actors(header):
    assert "--item" in refusal(save(f"{header}\nann,tea,2024-03-01\n"))


def test_once_a_number_is_given_no_other_column_is_guessed():
    path = save(text())
    assert rows_of(path, source=1, target=2, time=3) == UNLABELLED
    assert rows_of(path, source=1, target="target", time=3, labels=4) == EXPECTED
    assert "Give --source and --target: once a column is given by number" in refusal(path, time=3)


def test_labels_can_be_left_out():
    assert rows_of(save(text()), labels="none") == UNLABELLED


@pytest.mark.parametrize("name", ["when", "9", "0"])
def test_an_unknown_column_is_refused_with_those_there_are(name):
    message = refusal(save(text()), time=name)
    assert f"no column '{name}'. The columns are: 1 'source', 2 'target', 3 'timestamp'" in message


def test_one_column_cannot_be_both_actors():
    assert "must be different columns" in refusal(save(text()), source=1, target=1, time=3)


@pytest.mark.parametrize(
    "arrange",
    [lambda a, b, at, _: [at, a, b, "2BIO", "MP"], lambda a, b, at, _: [a, b, -3, at]],
    ids=["time first, then classes", "a rating before the time"],
)
def test_without_a_header_the_time_is_found_and_nothing_else_becomes_labels(arrange):
    assert rows_of(save(text([arrange(*row) for row in cells()], None))) == UNLABELLED


@pytest.mark.parametrize(
    "content",
    [
        "20 1 2\n40 2 3\n60 3 1\n80 1 3\n",
        "1 2 1 10\n2 3 1 20\n3 1 2 30\n",
        "1 2 5\n2 3 -5\n",
        "1385982020 123456789 223456789\n1385982040 223456789 123456789\n",
        "1 ann bob 1709283600\n2 bob cy 1709283601\n3 cy ann 1709283602\n",
    ],
    ids=["small times first", "weight or time", "ratings", "ids like times", "row numbers"],
)
def test_positions_that_could_be_read_two_ways_need_the_flags(content):
    assert "Give their numbers with --source, --target and --time" in refusal(save(content))


@pytest.mark.parametrize("flags", [{}, {"source": 2, "target": 3, "time": 4, "labels": 5}])
def test_the_signs_of_tiles_mark_removals(flags):
    path = save("+\t1\t2\t100\tx,y\n+\t2\t3\t101\n-\t1\t2\t102\tx,y\n")
    assert [row[:5] for row in read(path, InputSettings(**flags)).interactions] == [
        ("1", "2", 100_000_000, ["x", "y"], False),
        ("2", "3", 101_000_000, [], False),
        ("1", "2", 102_000_000, ["x", "y"], True),
    ]


@pytest.mark.parametrize("header", ["", "from to\n", "# FromNodeId ToNodeId\n"])
def test_an_edge_list_is_one_moment_only_where_that_is_allowed(header):
    path = save(header + "a b\nu v\nb u\n")
    pairs = [("a", "b"), ("u", "v"), ("b", "u")]
    assert listed(read(path, timeless=True).interactions) == [(*pair, 0, []) for pair in pairs]
    assert "found no time column" in refusal(path)
