from datetime import UTC, datetime

import pandas as pd
import pytest

from cotiles.display.tables import write_csv
from cotiles.errors import InputError
from cotiles.readers.verdicts import read_verdict_table
from cotiles.stream.time import to_micros
from cotiles.stream.verdicts import check_matches, match_verdicts

TWO = {"ann": ("confirmed", None, None), "007": ("dismissed", None, None)}


def read(tmp_path, text, name="verdicts.csv"):
    (tmp_path / name).write_text(text)
    return read_verdict_table(tmp_path / name)


@pytest.mark.parametrize(
    "text",
    [
        "id,verdict\nann,confirmed\n007,dismissed\n",
        "\ufeffVerdict;score;ID\r\n Confirmed ;0,5;ann\r\n;0,1;bob\r\nDISMISSED;0,2;007\r\n",
        "actor,verdict\nann,confirmed\nann,confirmed\n007,dismissed\n",
    ],
)
def test_a_file_is_read_however_it_was_saved(tmp_path, text):
    assert read(tmp_path, text) == TWO


def test_a_frame_a_series_and_a_dict_are_read_alike():
    given = {"ann": "confirmed", "007": "dismissed", "bob": None}
    frame = pd.DataFrame({"id": given.keys(), "verdict": given.values()})
    for source in (given, frame, frame.set_index("id"), pd.Series(given)):
        assert read_verdict_table(source) == TWO


def test_what_we_export_comes_back_as_it_was(tmp_path):
    at = datetime(2024, 3, 1, 9, 0, 0, 5, tzinfo=UTC)
    row = {"id": "+4420", "verdict": "dismissed", "verdictNote": '=1+1, "a"\nb', "verdictAt": at}
    with (tmp_path / "out.csv").open("w", newline="") as stream:
        write_csv([row], stream)
    expected = {"+4420": ("dismissed", row["verdictNote"], to_micros(at))}
    assert read_verdict_table(tmp_path / "out.csv") == expected


def test_the_later_of_two_verdicts_holds_and_a_date_means_its_end(tmp_path):
    found = read(tmp_path, "id,verdict,at\nann,dismissed,2024-03-02\nann,confirmed,2024-03-01\n")
    assert found == {"ann": ("dismissed", None, to_micros(datetime(2024, 3, 3, tzinfo=UTC)) - 1)}


def test_a_header_alone_is_no_verdicts(tmp_path):
    assert read(tmp_path, "id,verdict,verdictNote,verdictAt\n") == {}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("id,verdict\nann,confirmed\nbob,dismised\n", "line 3: 'dismised' is not a verdict"),
        ("id,verdict\nann,confirmed\nann,dismissed\n", "line 3: 'ann' is both"),
        ("id,verdict\n,confirmed\n", "line 2: '' is not an actor id"),
        ("id,verdict,at\nann,confirmed,01/02/2024\n", "line 2: '01/02/2024' is not a time"),
        ("id,bad\n1,0\n2,1\n", "has the columns id, bad. Verdicts need the header id,verdict"),
    ],
)
def test_a_fault_is_named_with_its_place(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, text)


def test_ids_find_their_actors_and_those_that_do_not_are_reported(caplog):
    given = read_verdict_table(dict.fromkeys(["7", 8, "009", "Ann@X.org"], "confirmed"))
    known = {7, "8", 9, "ann@x.org"}
    assert list(match_verdicts(given, known)) == [7, "8", "ann@x.org"]
    check_matches(given, known)
    assert "1 of 4 verdicts, whose ids no actor has, such as '009'" in caplog.text
    with pytest.raises(InputError, match="None of the verdicts is on an actor"):
        check_matches(given, {"bob"})
