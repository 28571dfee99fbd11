from pathlib import Path

import pandas as pd
import pytest

from cotiles.errors import InputError
from cotiles.readers.given_names import GivenNames
from cotiles.settings.input import InputSettings
from cotiles.settings.names import NameSettings

NAMES = {"1": "Ann Lee", "2": "Bob Ray"}


def names_in(text, known=("1", "2", "3"), **settings):
    Path("people.csv").write_text(text, encoding="utf-8")
    return GivenNames.read(NameSettings(names="people.csv", **settings)).of_actors(known)


@pytest.mark.parametrize(
    "text",
    [
        "id,name\n1,Ann Lee\n2,Bob Ray\n",
        "1,Ann\xa0Lee\n2,Bob Ray\n",
        "Name;User ID\nAnn Lee;1\nBob Ray;2\n",
        "Id\tLabel\n1\tAnn Lee\n2\tBob Ray\n",
        "id,email,name,note\n1,ann,Ann Lee,in 2 teams\n2,bob,Bob Ray,in 1 team\n3,cy,NA,NA\n",
        "id,First name,Last name\n1.0,Ann,Lee\n2.0,Bob,Ray\n",
        ",id,username,full_name\n2,1,ann,Ann Lee\n3,2,bob,Bob Ray\n",
        "id,name\n1,Ann Lee\n1,Ann Old\n2,Bob Ray\n",
        '[{"id": 1, "name": "Ann Lee"}, {"id": 2, "name": "Bob Ray"}]',
    ],
)
def test_the_columns_are_found_in_files_as_people_keep_them(text):
    assert names_in(text) == NAMES


def test_the_key_is_the_column_that_the_data_uses():
    text = "id,email,name\n1,Ann@x.org,Ann Lee\n2,bob@x.org,Bob Ray\n"
    known = ["ann@x.org", "bob@x.org"]
    assert names_in(text, known) == {"ann@x.org": "Ann Lee", "bob@x.org": "Bob Ray"}


def test_a_header_is_told_from_rows_that_are_all_words():
    assert names_in("id,name\nann,Ann\n#ops,Operations\n", ["ann"]) == {
        "ann": "Ann",
        "#ops": "Operations",
    }
    assert names_in("ann,Ann\nbob,Bob\n", ["ann"]) == {"ann": "Ann", "bob": "Bob"}


def test_unclear_columns_are_refused_until_they_are_chosen():
    text = "nr,wer,ort\n1,Ann Lee,Bonn\n2,Bob Ray,Ulm\n"
    with pytest.raises(InputError, match=r"It has nr, wer, ort.*--name-columns KEY,NAME"):
        names_in(text)
    assert names_in(text, name_columns=("nr", "2")) == NAMES
    with pytest.raises(InputError, match="no column 'who'"):
        names_in(text, name_columns=("nr", "who"))


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("id,name\n8,Ann\n9,Bob\n", "names nothing in the data"),
        ("id,name\n1,\n2,NA\n", "no name in its column"),
        ("1\n2\n", "one column"),
        ("id,name\n1,Ann\n2,Ray, Bob\n3,Cy\n", "line 3"),
        ("id,name\n", "empty"),
    ],
)
def test_a_file_that_cannot_be_used_is_refused(text, said):
    with pytest.raises(InputError, match=said):
        names_in(text)


def test_python_objects_are_read_too():
    frame = pd.DataFrame({"id": [1, 2], "name": list(NAMES.values())})
    for source in (NAMES, frame, frame.set_index("id"), frame.set_index("id")["name"]):
        assert GivenNames.read(NameSettings(), source).of_actors([1, 2]) == NAMES


def test_a_table_of_label_names_says_which_column_holds_the_labels():
    Path("mail.csv").write_text("from,to,time,topic,fine_topic\na,b,2024-01-01,1,7\n")
    Path("topics.csv").write_text("fine_topic,name\n7,Gas\n")
    given = GivenNames.read(NameSettings(label_names="topics.csv"))
    assert given.choosing_labels(["mail.csv"], InputSettings()).labels == "fine_topic"
    assert given.choosing_labels(["mail.csv"], InputSettings(labels="topic")).labels == "topic"
