import pandas as pd
import pytest

from cotiles import InputError
from cotiles.analyses.source import FileSource
from cotiles.queries.lookup import actor_position
from cotiles.readers.instants import instant

ROWS = pd.DataFrame(
    [("ada", "bo", "2024-01-01"), ("bo", "cy", "2024-01-05"), ("cy", "di", "2024-02-01")],
    columns=["source", "target", "timestamp"],
)


@pytest.mark.parametrize(
    ("at", "actors"),
    [(None, ["cy", "di"]), ("2024-01-05", ["ada", "bo", "cy"]), ("2024-01-11", ["bo", "cy"])],
)
def test_a_snapshot_holds_what_is_live_at_its_moment(at, actors):
    assert FileSource.of(ROWS, ttl="10d").snapshot(instant(at)).graph.actors.tolist() == actors


@pytest.mark.parametrize(
    ("data", "at", "message"),
    [
        (ROWS, "2023-12-31", "Ask for 2024-01-01T00:00:00.* or later"),
        (ROWS, "2024-01-20", "empty at 2024-01-20.* ttl of 10d"),
        (ROWS[["source", "target"]], "2024-01-20", "no times"),
        (ROWS.head(0), None, "no interaction between two actors"),
        (ROWS.assign(target=ROWS["source"]), None, "no interaction between two actors"),
    ],
)
def test_a_moment_without_edges_says_why(data, at, message):
    with pytest.raises(InputError, match=message):
        FileSource.of(data, ttl="10d").snapshot(instant(at))


@pytest.mark.parametrize(("asked", "row"), [("7", 1), (7, 1), ("007", 0), ("8", 3), (8, 2)])
def test_an_actor_is_found_as_given_and_else_by_its_text(asked, row):
    assert actor_position(["007", 7, 8, "8"], asked) == row


def test_an_unknown_actor_gets_the_nearest_names():
    with pytest.raises(InputError, match=r"'alicia' is unknown.* Did you mean 'alice'\?"):
        actor_position(["alice", "bob"], "alicia")


@pytest.mark.parametrize("command", ["scan", "anomalies"])
def test_files_cannot_be_written_back(cli, command):
    code, out, err = cli(command, "unread.csv", "--write")
    assert (code, out) == (2, "")
    assert "cotiles run FILE" in err


@pytest.mark.parametrize("command", ["scan", "anomalies"])
def test_an_empty_graph_says_how_to_fill_it(cli, database, command):
    code, out, err = cli(command)
    assert (code, out) == (2, "")
    assert "no interaction between two actors" in err
