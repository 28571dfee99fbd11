import random
import shlex
from collections import Counter
from pathlib import Path

import pytest

import cotiles
from cotiles.errors import InputError
from cotiles.settings.input import InputSettings
from cotiles.store import loading
from cotiles.store.loads.clashes import LoadOptions
from cotiles.store.reading.interactions import read_interactions
from cotiles.stream.interactions import Interaction, Interactions
from tests.store.graphs import SETTINGS, count, create, cypher, day, dump, stream, triangle

batch = Interactions.from_rows
ROWS = stream(rows=30) + triangle(day(1) + 7) * 2
MAILS = """from,to,time,topic,other
ann,bob,2024-01-01 09:00,gas,power
bob,cy,2024-01-02 09:00,gas,gas
cy,ann,2024-01-03 09:00,law,power
"""


@pytest.fixture
def graph(database):
    with cotiles.connect(driver=database, **SETTINGS) as connected:
        yield connected


def relabelled(rows, label="new"):
    return [row._replace(labels=[label]) for row in rows]


def tallied(rows):
    return Counter((*row[:3], tuple(row.labels), row.removal) for row in rows)


def in_graph(store):
    return tallied(read_interactions(store))


def test_a_second_reading_stops_and_the_command_that_it_offers_mends_it(database, cli):
    Path("my mails.csv").write_text(MAILS)
    assert cli("load", "my mails.csv").code == 0
    before = dump(database)

    stopped = cli("run", "my mails.csv", "--labels", "other")
    assert (stopped.code, dump(database)) == (2, before)
    assert "already has 2 rows" in stopped.err
    assert (
        "ann -> bob at 2024-01-01T09:00:00Z has the label gas in the graph, "
        "and the label power in my mails.csv"
    ) in stopped.err
    commands = [line.strip() for line in stopped.err.splitlines() if line.startswith("  cotiles")]
    assert commands == [
        "cotiles run 'my mails.csv' --labels other --replace",
        "cotiles run 'my mails.csv' --labels other --keep-both",
    ]

    mended = cli(*shlex.split(commands[0])[1:])
    assert "replaced the labels of 2; the graph already had 1" in mended.out
    labels = "MATCH ()-[r:INTERACTED]->() RETURN r.labels[0] AS label ORDER BY r.timestamp"
    assert [row["label"] for row in cypher(database, labels)] == ["power", "gas", "power"]


def test_a_clash_in_the_last_source_stops_the_first_from_being_written(database, graph):
    graph.write(batch(ROWS))
    before = dump(database)
    with pytest.raises(InputError, match=r"(?s)already has 1 row .*replace=True.*keep_both=True"):
        graph.write([batch(triangle(day(-9))), batch(relabelled(ROWS[5:6]))])
    assert dump(database) == before


def test_keeping_both_adds_each_row_once(store, graph):
    graph.write(batch(ROWS))
    assert graph.write(batch(relabelled(ROWS)), keep_both=True) == len(ROWS)
    assert graph.write(batch(relabelled(ROWS))) == graph.write(batch(ROWS)) == 0
    assert in_graph(store) == tallied(ROWS + relabelled(ROWS))


def test_two_mails_of_one_second_load_from_a_grown_file_or_from_two_files(store, graph):
    first, second, third = (Interaction("a", "b", day(1), [label]) for label in "xyz")
    graph.write(batch([first]))
    assert graph.write(batch([first, second])) == 1
    assert graph.write([batch([third]), batch([first, second])]) == 1
    assert in_graph(store) == tallied([first, second, third])


def test_a_stream_may_be_cut_between_two_mails_of_one_second(store, graph):
    rows = [Interaction("a", "b", day(when), [label]) for when, label in enumerate("wxyz")]
    rows[2] = rows[2]._replace(time=day(1))
    graph.write(batch(rows[:2]))
    with pytest.raises(InputError):  # Alone, it may as well be a correction.
        graph.write(batch(rows[2:3]))
    assert graph.write(batch(rows[2:])) == 2
    assert in_graph(store) == tallied(rows)


def test_a_stream_of_single_rows_may_have_two_mails_of_one_second(store, graph):
    rows = [
        Interaction("a", "b", day(when), [label]) for when, label in [(0, "x"), (1, "x"), (1, "y")]
    ]
    assert [graph.write(batch([row])) for row in rows] == [1, 1, 1]
    with pytest.raises(InputError):  # The stream has moved on from there.
        graph.write(batch(relabelled(rows[:1])))
    assert in_graph(store) == tallied(rows)


def test_an_interrupted_replacement_loses_nothing_and_completes(
    database, store, graph, monkeypatch
):
    graph.write(batch(ROWS))
    cypher(database, "MATCH ()-[r:INTERACTED]->() SET r.reviewed = true")
    monkeypatch.setattr(loading, "BATCH_ROWS", 4)
    batches = loading.read_for(store, batch(relabelled(ROWS)), InputSettings())

    def interrupt(done):
        if done > 20:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        loading.load(store, batches, interrupt, LoadOptions(replace=True))
    replaced = count(database, "()-[:INTERACTED {labels: ['new']}]->()")
    assert 0 < replaced < len(ROWS) == count(database)

    assert graph.write(batch(relabelled(ROWS)), replace=True) == len(ROWS) - replaced
    assert graph.write(batch(relabelled(ROWS)), replace=True) == 0
    assert in_graph(store) == tallied(relabelled(ROWS))
    assert count(database, "()-[:INTERACTED {reviewed: true}]->()") == len(ROWS)


def test_replacing_never_changes_what_the_application_wrote(database, store, graph):
    loaded, written = triangle(day(0)), triangle(day(1))
    graph.write(batch(loaded))
    create(database, written)
    before, again = dump(database), relabelled(loaded + written)
    with pytest.raises(InputError, match="No recorded load wrote 3"):
        graph.write(batch(again), replace=True)
    assert dump(database) == before
    graph.write(batch(again), replace=True, keep_both=True)
    assert in_graph(store) == tallied(again + written)


def test_an_unmarked_load_is_adopted_row_for_row_and_can_then_be_replaced(database, store, graph):
    twin, others = ROWS[0], triangle(day(2) + 1)
    create(database, [*ROWS, twin, *others])  # As the first release loaded, without marks.
    with pytest.raises(InputError, match="--adopt"):
        graph.write(batch(relabelled(ROWS)))
    assert graph.write(batch(ROWS), adopt=True) == graph.write(batch(ROWS), adopt=True) == 0
    assert list(graph.loads()["interactions"]) == [len(ROWS)]
    graph.write(batch(relabelled(ROWS)), replace=True)
    assert in_graph(store) == tallied([*relabelled(ROWS), twin, *others])
    graph.unload(1)
    assert in_graph(store) == tallied([twin, *others])


def test_replacing_a_crowded_file_by_another_of_the_same_ends_leaves_just_that_one(store, graph):
    rng = random.Random(0)
    places = [
        Interaction(rng.choice("ab"), "c", day(rng.randrange(2)), [], rng.random() < 0.3)
        for _ in range(40)
    ]
    for size in (20, 30, 40, 40):
        rows = [place._replace(labels=[rng.choice("wxyz")]) for place in places[:size]]
        graph.write(batch(rows), replace=True)
        assert in_graph(store) == tallied(rows)


def test_the_same_file_in_another_time_zone_is_warned_of(database, cli):
    Path("mails.csv").write_text(MAILS)
    assert "unload" not in cli("load", "mails.csv").err
    assert "`cotiles unload 1`" in cli("load", "mails.csv", "--timezone", "+02:00").err
