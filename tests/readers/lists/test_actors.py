import json
from email.utils import formataddr
from pathlib import Path

import networkx as nx
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cotiles.readers import read, read_batches
from cotiles.readers.lists.addresses import split_addresses
from tests.readers.sample import listed, refusal, rows_of, save, text

ORDINARY = Path(__file__).parents[1] / "ordinary_files"
DAY = "2024-03-01"


def pairs(source, /, **flags):
    return [f"{row[0]}>{row[1]}".replace("@example.org", "") for row in rows_of(source, **flags)]


def table(header, *rows):
    return save(text([[*row, DAY] for row in rows], [*header.split(","), "date"]))


def test_each_recipient_in_a_cell_is_an_interaction():
    found = pairs(ORDINARY / "recipients_in_cell.csv")
    assert found == ["ann>bob", "ann>cy", "bob>ann", "bob>cy", "cy>ann"]


def test_mentions_and_hashtags_may_have_only_spaces_between_them():
    flags = {"source": "screen_name", "target": "mentions_screen_name"}
    rows = rows_of(ORDINARY / "space_lists.csv", **flags)
    assert [row[1] for row in rows] == ["bob", "cy", "cy", "ann", "bob"]
    assert {label for row in rows for label in row[3]} == {"chess", "openings"}


def test_anything_that_a_handle_cannot_hold_separates_mentions():
    rows = table("user,mentions", ["a", "b\xa0c"], ["a", "@d,\n@e"], ["a", "NA"], ["a", ""])
    assert pairs(rows, source="user", target="mentions") == ["a>b", "a>c", "a>d", "a>e"]


@pytest.mark.parametrize("names", [("Ann Ash", "Bob Birch"), ("Ash, Ann", "Birch, Bob")])
def test_a_name_of_two_words_stays_one_id(names):
    assert rows_of(table("from,to", names, names[::-1]))[0][:2] == names
    assert rows_of(table("from,to", ("billing", names[0]), ("Ann", names[1])))[0][1] == names[0]


@pytest.mark.parametrize(
    "flags", [{"participants": "Author(s) ID"}, {"source": "Author(s) ID", "item": "EID"}]
)
def test_the_authors_in_a_cell_are_paired(flags):
    rows = rows_of(ORDINARY / "authors_in_cell.csv", **flags)
    found = sorted("-".join(sorted(row[:2])) for row in rows)
    assert found == ["101-102", "101-102", "101-103", "102-103", "103-105"]


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ("Ash A., Birch B.", "Ash A.>Birch B."),
        ("Ash, A.B., Birch, B.-C.", "Ash, A.B.>Birch, B.-C."),
        ("Ash, Ann; Birch, Bob", "Ash, Ann>Birch, Bob"),
        ("Ash, Ann and Birch, Bob", "Ash, Ann>Birch, Bob"),
        ("Ann Ash, and Bob Birch", "Ann Ash>Bob Birch"),
        ("Ann Ash|Bob Birch", "Ann Ash>Bob Birch"),
        ("['Ash, Ann', 'Bob']", "Ash, Ann>Bob"),
    ],
)
def test_authors_are_listed_in_many_ways(cell, expected):
    assert pairs(table("who", [cell], ["Alone"]), participants="who") == [expected]


@pytest.mark.parametrize(
    "cell",
    [
        "bob@example.org;cy@example.org;",
        "bob@example.org cy@example.org",
        '"Birch, Bob" <Bob@Example.org>, Cy <cy@example.org>',
        "Birch, Bob <bob@example.org>; Cedar, Cy <cy@example.org>",
        "Birch, Bob <bob@example.org>, Cedar, Cy <cy@example.org>",
        "'bob@example.org'; Cy [mailto:cy@example.org]",
        "bob@example.org (Birch, Bob),\n\tcy@example.org, BOB@example.org",
        '"other@example.org" <bob@example.org>, cy@example.org',
        "frozenset({'bob@example.org', 'cy@example.org'})",
        "{bob@example.org,cy@example.org}",
        "team: bob@example.org, cy@example.org;",
        '["Bob <bob@example.org>", "cy@example.org"]',
        '[{"emailAddress": {"address": "bob@example.org"}}, {"address": "cy@example.org"}]',
    ],
)
def test_recipients_are_listed_in_many_ways(cell):
    assert pairs(table("from,to", ["Ann <ANN@example.org>", cell])) == ["ann>bob", "ann>cy"]


@pytest.mark.slow
@settings(derandomize=True, max_examples=100, deadline=None)
@given(st.lists(st.text(alphabet='ab ,;"<>()@\\.', max_size=8), min_size=1, max_size=4))
def test_whatever_names_the_standard_library_writes_the_addresses_are_found(names):
    addresses = [f"p{number}@example.org" for number in range(len(names))]
    line = ", ".join(map(formataddr, zip(names, addresses, strict=True)))
    assert split_addresses(line) == addresses


def test_copies_are_recipients_unless_they_are_left_out():
    mails = table(
        "From,To,Cc,Bcc",
        ["ann@example.org", "bob@example.org", "cy@example.org", ""],
        ["ann@example.org", "", "", "di@example.org"],
        ["ann@example.org", "undisclosed-recipients:;", "", ""],
    )
    assert pairs(mails) == ["ann>bob", "ann>cy", "ann>di"]
    assert pairs(mails, skip_copies=True) == ["ann>bob"]
    assert read(mails).skipped == {"the row names nobody else": 1}


def test_recipients_without_addresses_are_split_at_semicolons():
    mails = table("From,To,Cc", ["Ash, Ann", "Birch, Bob; Elm, Ed", "Ash, Ann"])
    assert pairs(mails) == ["Ash, Ann>Birch, Bob", "Ash, Ann>Elm, Ed", "Ash, Ann>Ash, Ann"]
    assert pairs(table("sender,recipients", ["billing", "Birch, Bob"])) == ["billing>Birch, Bob"]


def test_a_country_code_is_no_copy():
    assert pairs(table("from,to,cc", ["ann", "bob", "GR"])) == ["ann>bob"]


def test_a_mass_mail_is_skipped_and_reported(caplog):
    everybody = ", ".join(f"p{number}@example.org" for number in range(51))
    mails = table("from,to", ["ann@example.org", everybody], ["ann@example.org", "b@example.org"])
    assert read(mails).skipped == {"the row lists more than 50 actors": 1}
    assert "as mass mails: 1. To read them, raise --max-recipients" in caplog.text
    assert len(pairs(mails, max_recipients=51)) == 52


@pytest.mark.slow
def test_one_list_far_down_makes_the_whole_file_mail():
    rows = [["Ann@example.org", "bob@example.org"]] * 25_000
    mails = table("from,to", *rows, ["bob@example.org", "ann@example.org, cy@example.org"])
    whole = read(mails).interactions
    assert len(whole.actors) == 3
    assert [row for batch in read_batches(mails) for row in listed(batch)] == listed(whole)


def test_elsewhere_case_tells_ids_apart_with_a_warning(caplog):
    rows = table("from,to", ["Ann@example.org", "bob"], ["bob", "ann@example.org"])
    assert pairs(rows, ignore_case=True) == ["ann>bob", "bob>ann"]
    assert "WARNING" not in caplog.text
    assert pairs(rows) == ["Ann>bob", "bob>ann"]
    assert "differ only in case" in caplog.text


def test_an_empty_list_gives_nothing_and_objects_are_named_as_the_source_is():
    mentions = [{"id": "u2", "screen_name": "bob"}, {"id": "u1", "screen_name": "ann"}]
    rows = [{"from": "u1", "to": [], "time": DAY}, {"from": "u3", "to": mentions, "time": DAY}]
    assert pairs(save(json.dumps(rows))) == ["u3>u2", "u3>u1"]
    assert pairs(pd.DataFrame(rows)) == ["u3>u2", "u3>u1"]
    assert pairs(save(pd.DataFrame(rows).to_csv(index=False))) == ["u3>u2", "u3>u1"]


def test_the_node_of_a_graph_is_one_actor_whatever_it_is_called():
    graph = nx.DiGraph([("ann", "ann;bob", {"time": DAY}), ("bob", "ann", {"time": DAY})])
    assert pairs(graph) == ["ann>ann;bob", "bob>ann"]


@pytest.mark.parametrize(
    "cells", [("{2,3}", "{4}", "{}"), ("[2, 3]", "[4]", "[]"), ("2 3", "4", "")]
)
def test_lists_of_numbered_recipients(cells):
    rows = table("sender,recipients", *(["1", cell] for cell in cells))
    assert pairs(rows) == ["1>2", "1>3", "1>4"]


def test_words_under_a_plural_header_are_asked_about(caplog):
    assert pairs(table("sender,recipients", ["a", "b c"], ["a", "d"])) == ["a>b c", "a>d"]
    assert "give --id-separator 'space'" in caplog.text


def test_a_doubtful_separator_is_asked_about(caplog):
    rows = table("source,target", ["ann", "bob;cy"], ["di", "ed"])
    assert pairs(rows, id_separator=";") == ["ann>bob", "ann>cy", "di>ed"]
    assert pairs(rows, id_separator="none") == ["ann>bob;cy", "di>ed"]
    assert "WARNING" not in caplog.text
    assert pairs(rows) == ["ann>bob;cy", "di>ed"]
    assert "'bob;cy' is read as one actor" in caplog.text


def test_a_mail_without_a_sender_is_a_bad_row_on_its_own_line():
    both = "a@example.org, b@example.org"
    mails = table("from,to", ["c@example.org", both], ["", both])
    assert "line 3, column 1 (from): the id is missing" in refusal(mails)


@pytest.mark.parametrize(
    ("cell", "people"),
    [
        ("Bob Birch, Ann Ash <ann@example.org>", ["Bob Birch", "ann@example.org"]),
        ("Bob Birch, Ash, Ann <ann@example.org>", ["Bob Birch", "ann@example.org"]),
        ("van Ash, Ann <ann@example.org>", ["ann@example.org"]),
        ("Ash, Ann Marie <ann@example.org>", ["ann@example.org"]),
    ],
)
def test_a_name_without_an_address_is_not_taken_for_the_next_one_s_surname(cell, people):
    assert split_addresses(cell) == people
