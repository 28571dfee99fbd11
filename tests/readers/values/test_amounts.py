"""Amounts are read only when asked for, as numbers or as money in text."""

from decimal import Decimal

import pandas as pd
import pytest

from cotiles.errors import InputError
from cotiles.readers import read, read_batches
from cotiles.readers.row import read_amount
from cotiles.settings.input import InputSettings
from tests.readers.sample import refusal, save, text

HEADER = ["source", "target", "timestamp", "paid"]
PAID = InputSettings(amount="paid")


def file_of(*amounts, name="data.csv"):
    rows = [["ann", "bob", 1_700_000_000 + at, amount] for at, amount in enumerate(amounts)]
    return save(text(rows, HEADER), name)


def amounts_in(source, settings=PAID):
    return [row.amount for row in read(source, settings).interactions]


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        *[("12", 12), (" -3.5 ", -3.5), ("+.5", 0.5), ("1e3", 1000), ("0", 0), ("\u22124", -4)],
        *[("$1,234.50", 1234.5), ("1.234,50 €", 1234.5), ("1\xa0234,5", 1234.5), ("12,5", 12.5)],
        *[("CHF 1'234.50", 1234.5), ("₹1,23,456", 123456), ("R$ 9,90", 9.9), ("5 USD", 5)],
        *[("($12.00)", -12), ("$ (12.00)", -12), ("12.50-", -12.5), ("-$5", -5), ("$-5", -5)],
        *[("1,250", 1250), ("1.250", 1.25), ("0,250", 0.25), ("1.250.000", 1_250_000)],
        *[("", None), ("N/A", None), ("NaN", None), ("-", None)],
    ],
)
def test_money_in_text_is_read_alike_in_a_file_and_alone(written, meant):
    assert amounts_in(file_of(written)) == [meant]
    assert read_amount(written) == meant


@pytest.mark.parametrize("written", ["lots", "5k", "1,2,3", "inf", "1e200", "--5", "$", ".", "5%"])
def test_an_unreadable_amount_is_a_bad_row(written):
    path = file_of("1.5", written)
    assert "line 3, column 4 (paid)" in refusal(path, amount="paid")
    assert amounts_in(path, InputSettings(amount="paid", skip_bad_rows=True)) == [1.5]
    with pytest.raises(InputError, match="is not an amount"):
        read_amount(written)


def test_the_whole_column_decides_the_decimal_mark():
    path = file_of("1.250", *["7"] * 400, "3,5")
    assert amounts_in(path)[0] == 1250
    assert next(iter(read_batches(path, PAID))).amount[0] == 1250
    assert "line 4" in refusal(file_of("1.5", "2.5", "3,5"), amount="paid")


def test_several_currencies_get_a_warning(caplog):
    assert amounts_in(file_of("$5", "€6")) == [5, 6]
    assert "amounts in $ and €" in caplog.text


@pytest.mark.parametrize("paid", [[2, None], [Decimal(2), None], pd.array([2, None], "Int64")])
def test_a_frame_may_hold_any_type_of_number(paid):
    frame = pd.DataFrame({"source": "a", "target": "b", "time": [2e9, 2e9 + 1], "paid": paid})
    assert amounts_in(frame) == [2, None]
    assert [read_amount(value) for value in paid] == [2, None]


def test_an_amount_is_never_guessed():
    path = save(text([["ann", "bob", 1_700_000_000, 5]], [*HEADER[:3], "amount"]))
    assert read(path).interactions.amount is None


def test_overlapping_files_share_only_the_rows_with_equal_amounts():
    files = [file_of(1, 2, "", name="one.csv"), file_of(1, 3, "", name="two.csv")]
    assert amounts_in(files) == [1, 2, None, 3]


def test_the_amount_needs_a_column_and_a_row_of_its_own():
    assert "also the time" in refusal(file_of(1), time="timestamp", amount="timestamp")
    assert "pairs made from items" in refusal(file_of(1), item="target", amount="paid")
