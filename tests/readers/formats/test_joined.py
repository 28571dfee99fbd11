from pathlib import Path

import pytest

from cotiles import InputError
from cotiles.readers import read

HEADER = "source,target,timestamp,labels\n"
DAYS = ["ann,bob,2024-03-01,labels\n", "source,target,2024-03-02,go\n"]


@pytest.mark.parametrize(
    "header",
    [HEADER, "\ufeff" + HEADER, HEADER.replace(",", ", "), HEADER.replace("\n", "\r\n")],
    ids=["plain", "with a byte order mark", "padded", "from Windows"],
)
def test_files_joined_with_their_headers_give_all_their_rows(header):
    Path("days.csv").write_bytes("".join(header + day for day in DAYS).encode())
    found = read("days.csv")
    assert [row[:2] for row in found.interactions] == [("ann", "bob"), ("source", "target")]
    assert found.skipped == {"the row repeats the header": 1}


def test_a_header_with_its_columns_in_another_order_is_a_bad_row():
    other = "target,source,timestamp,labels\n"
    Path("days.csv").write_text(HEADER + DAYS[0] + HEADER + DAYS[1] + other + DAYS[0])
    with pytest.raises(InputError, match="line 5"):
        read("days.csv")
