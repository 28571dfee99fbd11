from itertools import pairwise

import pytest

from tests.readers.sample import refusal, rows_of, save, text


def pairs_of(*pairs):
    return [row[:2] for row in rows_of(save(text([[*pair, 1, ""] for pair in pairs])))]


def test_ids_that_look_alike_stay_apart():
    ids = ["7", "07", "7.0", "7e0", "+7", "Ann", "ann", "nan", "None", "true", "=1+1", "a b"]
    assert pairs_of(*pairwise(ids)) == list(pairwise(ids))


def test_the_spaces_around_an_id_are_padding():
    assert pairs_of((" ann", "bob\xa0"), ("bob", "ann ")) == [("ann", "bob"), ("bob", "ann")]


def test_an_accent_stored_apart_from_its_letter_makes_no_second_actor():
    assert pairs_of(("Jose\u0301", "x²"), ("x2", "José")) == [("José", "x²"), ("x2", "José")]


def test_an_accent_stored_apart_from_its_letter_makes_no_second_item():
    path = save("user,place,time\nann,café,1\nbob,cafe\u0301,2\n")
    assert [row[:2] for row in rows_of(path, item="place")] == [("bob", "ann")]


def test_a_column_that_pandas_wrote_as_floats_names_the_same_actors():
    assert pairs_of(("1", "2.0"), ("2", "1.0")) == [("1", "2"), ("2", "1")]


@pytest.mark.parametrize(
    ("cell", "problem"),
    [
        (" ", "the id is missing"),
        ("x" * 1001, "the id is longer than 1,000 characters"),
        ("1.23457E+18", "the id was spoilt by a spreadsheet"),
        ("1.23E+04", "the id was spoilt by a spreadsheet"),
        ("#REF!", "the id was spoilt by a spreadsheet"),
        ("['ann', 'bob': 1]", "the cell holds several ids"),
    ],
    ids=["blank", "long", "rounded", "scientific", "an error", "a broken list"],
)
def test_what_cannot_be_one_actor_is_a_bad_row(cell, problem):
    message = refusal(save(text([["a", "b", 1, ""], ["a", cell, 1, ""]])))
    assert f"line 3, column 2 (target): {problem}" in message
    assert len(message) < 250
