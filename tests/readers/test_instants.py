from datetime import UTC, date, datetime

import pytest

from cotiles import InputError
from cotiles.readers.instants import last_instant
from cotiles.stream.time import to_datetime

END = "2024-02-29T23:59:59.999999+00:00"
START = "2024-02-29T00:00:00+00:00"


@pytest.mark.parametrize(
    "at", ["2024-02-29", " 29 Feb 2024", "20240229", "2024-02", date(2024, 2, 29)]
)
def test_a_date_or_a_month_means_its_end(at):
    assert to_datetime(last_instant(at)).isoformat() == END


@pytest.mark.parametrize(
    "at",
    [
        "2024-02-29T00:00Z",
        "2024-02-29 01:00+01:00",
        "1709164800",
        1709164800,
        datetime(2024, 2, 29, tzinfo=UTC),
    ],
)
def test_midnight_means_midnight(at):
    assert to_datetime(last_instant(at)).isoformat() == START


@pytest.mark.parametrize("at", ["soon", "", "2024-13", "01/02/2024"])
def test_what_is_no_time_is_refused_under_the_name_of_its_argument(at):
    with pytest.raises(InputError, match=r"--from: .* is not a time"):
        last_instant(at, "--from")
