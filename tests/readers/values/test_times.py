from datetime import UTC, datetime, timedelta, timezone
from zoneinfo import ZoneInfo

import pytest

from cotiles.readers.formats import blocks
from tests.readers.sample import EXPECTED, HEADER, cells, moment, rows_of, save, text


def spelled(pattern, zone=UTC):
    return lambda seconds: moment(seconds).astimezone(zone).strftime(pattern)


def times_of(*values, header="timestamp", **settings):
    content = text([["a", "b", value] for value in values], ["source", "target", header])
    return [row[2] for row in rows_of(save(content), **settings)]


def micros(*parts):
    return int(datetime(*parts, tzinfo=UTC).timestamp()) * 10**6


FORMS = {
    "fractions": "{}.000".format,
    "milliseconds": "{}000".format,
    "microseconds": "{}000000".format,
    "nanoseconds": "{}000000000".format,
    "NumPy's exponents": "{:.18e}".format,
    "grouped digits": "{:,}".format,
    "grouped by points": lambda seconds: f"{seconds:,}".replace(",", ".") + ",0",
    "serials": lambda seconds: repr(seconds / 86400 + 25569),
    "serials to five places": lambda seconds: f"{seconds / 86400 + 25569:.5f}".replace(".", ","),
    "compact": spelled("%Y%m%d%H%M%S"),
    "ISO with Z": spelled("%Y-%m-%dT%H:%M:%SZ"),
    "ISO without a zone": spelled("%Y-%m-%d %H:%M:%S"),
    "ISO with an offset": spelled("%Y-%m-%dT%H:%M:%S%z", timezone(timedelta(hours=5.5))),
    "ISO with nine decimals": spelled("%Y-%m-%dT%H:%M:%S.000000000Z"),
    "basic ISO": spelled("%Y%m%dT%H%M%SZ"),
    "Neo4j's": spelled("%Y-%m-%dT%H:%M:%S+09:00[Asia/Tokyo]", ZoneInfo("Asia/Tokyo")),
    "BigQuery's": spelled("%Y-%m-%d %H:%M:%S UTC"),
    "year first with slashes": spelled("%Y/%m/%d %H:%M:%S"),
    "day first": spelled("%d/%m/%Y %H:%M:%S"),
    "day first with points": spelled("%d.%m.%y, %H:%M:%S"),
    "month first": spelled("%m/%d/%Y %I:%M:%S %p"),
    "named months": spelled("%B %d, %Y %H:%M:%S"),
    "e-mail's": spelled("%a, %d %b %Y %H:%M:%S %z (PST)", timezone(timedelta(hours=-8))),
    "Twitter's": spelled("%a %b %d %H:%M:%S %z %Y"),
}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("header", [HEADER, None], ids=["header", "no header"])
def test_each_way_to_write_a_time_reads_as_the_clean_file(form, header):
    assert rows_of(save(text(cells(FORMS[form]), header))) == EXPECTED


@pytest.mark.parametrize("header", [["from", "to", "date", "time", "tags"], None])
def test_a_date_and_a_time_of_day_in_two_columns_are_one_time(header):
    rows = [[a, b, *at.split(), labels] for a, b, at, labels in cells(FORMS["ISO without a zone"])]
    assert rows_of(save(text(rows, header, delimiter=" "))) == EXPECTED


def test_fractions_keep_their_microseconds():
    assert times_of("1289241911.72836", "-0.25") == [1289241911_728360, -250_000]


def test_the_zone_applies_only_to_times_that_name_none():
    values = ("2024-01-10 12:00", "2024-07-10 12:00", "2024-07-10 12:00Z", 1720612800)
    hours = [(1, 10, 10), (7, 10, 9), (7, 10, 12), (7, 10, 12)]
    assert times_of(*values, timezone="Europe/Athens") == [micros(2024, *at) for at in hours]


def test_while_clocks_change_the_earlier_offset_holds():
    skipped, repeated = times_of("2024-03-31 03:30", "2024-10-27 03:30", timezone="Europe/Athens")
    assert (skipped, repeated) == (micros(2024, 3, 31, 1, 30), micros(2024, 10, 27, 0, 30))


@pytest.mark.parametrize(("last", "first"), [("13/01/2024", (2, 1)), ("01/13/2024", (1, 2))])
def test_the_last_row_of_a_long_file_can_decide_the_order_of_all(last, first):
    rows = blocks._BLOCK // len("a,b,01/02/2024\n") + 10
    assert times_of(*["01/02/2024"] * rows, last)[0] == micros(2024, *first)


@pytest.mark.parametrize(
    ("values", "readings"),
    [
        (["01/02/2024"], {"day-first": micros(2024, 2, 1), "month-first": micros(2024, 1, 2)}),
        ([45352, 45353], {"serial": micros(2024, 3, 1), "s": 45352 * 10**6}),
    ],
)
def test_an_ambiguous_column_names_the_flag_that_settles_it(values, readings):
    with pytest.raises(ValueError, match=f"line 2, column 3 .*'{values[0]}' is ambig") as refused:
        times_of(*values)
    for name, instant in readings.items():
        assert f"--time-format {name}" in str(refused.value)
        assert times_of(*values, time_format=name)[0] == instant


def test_both_orders_in_one_column_are_refused_even_when_skipping():
    with pytest.raises(ValueError, match=r"line 2.*day first.*line 4.*month first"):
        times_of("13/01/2024", "01/02/2024", "01/13/2024", skip_bad_rows=True)


def test_a_header_can_say_that_small_numbers_are_dates():
    assert times_of(2019, 2021, header="Year") == [micros(2019, 1, 1), micros(2021, 1, 1)]
    assert times_of(45352, header="Date") == times_of(20240301) == [micros(2024, 3, 1)]
    with pytest.raises(ValueError, match="could be a year or seconds"):
        times_of(2019, 2021)


def test_a_lone_time_near_1970_is_read_with_a_warning(caplog):
    assert times_of(1709283600, 1709283601, 17092)[2] == 17092 * 10**6
    assert "line 4, column 3 (timestamp): '17092' is read as Unix seconds" in caplog.text


def test_numbered_days_are_not_taken_for_seconds():
    with pytest.raises(ValueError, match="could be a day or seconds"):
        times_of(1, 2, header="Day")


def test_seconds_may_count_from_zero():
    values = [0, 2000, 45352, 20240301, 10**9]
    assert times_of(*values) == [value * 10**6 for value in values]


@pytest.mark.parametrize(
    ("good", "bad", "problem"),
    [
        (1709283600, 1709283600000, "unlike the rest of its column, which are Unix seconds"),
        (1709283600000, 1709283600, "unlike the rest of its column, which are Unix milli"),
        ("2024-03-01", 0, "unlike the rest of its column, which are dates"),
        (1709283600, "1.70928E+09", "rounded by a spreadsheet"),
        (1709283600, "", "missing"),
        (1709283600, "NaN", "cannot be read"),
        ("2024-03-01", "2023-02-29", "cannot be read"),
        ("2024-03-01", "2024-03-01 25:00", "cannot be read"),
        ("2024-03-01", "2024-03-01 09:00 IST", "cannot be read"),
        ("2024-03-01", "0001-01-01", "cannot be read"),
    ],
)
def test_a_time_that_does_not_fit_its_column_is_a_bad_row(good, bad, problem):
    with pytest.raises(ValueError, match=f"line 4, column 3 .timestamp.: the time .*{problem}"):
        times_of(good, good, bad)


def test_an_unknown_zone_is_refused():
    with pytest.raises(ValueError, match="'Mars' is not a time zone"):
        times_of(1, timezone="Mars")
