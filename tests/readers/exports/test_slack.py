import json
import shutil
from pathlib import Path

import pytest

from tests.readers.sample import refusal, rows_of, save

ORDINARY = Path(__file__).parents[1] / "ordinary_files"
REPLY = ("U2", "U1", 1709383600_000100, ["general"])


def day(path, *messages):
    filled = [{"type": "message", "ts": "1709283600.000100", **message} for message in messages]
    Path("export").mkdir(exist_ok=True)
    return save(json.dumps(filled, indent=4), f"export/{path}.json")


@pytest.fixture
def days():
    save('[{"id": "C1", "name": "general"}]', "export/channels.json")
    save('[{"id": "U1", "name": "ann"}]', "export/users.json")
    contents = {number: (ORDINARY / f"slack_day{number}.json").read_bytes() for number in (1, 2)}
    return [save(contents[number], f"export/general/2024-03-0{number}.json") for number in (1, 2)]


def test_an_export_is_read_as_a_folder_a_zip_a_channel_or_its_days(days):
    zipped = shutil.make_archive("slack", "zip", "export")
    for source in ("export", zipped, "export/general", days):
        assert rows_of(source) == [REPLY]


def test_mentions_threads_and_direct_messages_count_and_notices_do_not(days):
    save('[{"id": "D1", "members": ["U1", "U5"]}]', "export/dms.json")
    day("D1/2024-03-01", {"user": "U5", "text": "hello"})
    day(
        "random/2024-03-01",
        {"user": "U3", "text": "<@U1> <@U2|bob> <@U1> <!here> <#C1|general>"},
        {"user": "U4", "text": "<@U4> was added by <@U3>", "subtype": "channel_join"},
        {"bot_id": "B1", "text": "<@U1>", "subtype": "bot_message"},
        {"user": "U6", "ts": "1709283700.000000", "thread_ts": "1709283600.000100"},
    )
    assert [(row[0], row[1], row[3]) for row in rows_of("export")] == [
        ("U5", "U1", []),
        ("U2", "U1", ["general"]),
        ("U3", "U1", ["random"]),
        ("U3", "U2", ["random"]),
        ("U6", "U3", ["random"]),
    ]


def test_days_without_any_interaction_say_so(days):
    assert "1 because the row names nobody else" in refusal(days[0])
    assert "1 because the row names nobody else" in refusal([days[0], days[0]])


def test_a_channel_without_threads_can_be_the_item():
    day("general/2024-03-01", {"user": "U1"}, {"user": "U2"}, {"bot_id": "B1"})
    assert rows_of("export", item="channel") == [("U2", "U1", 1709283600_000100, ["general"])]


def test_the_folder_of_a_stray_file_is_no_channel():
    assert rows_of(ORDINARY / "slack_day2.json") == [(*REPLY[:3], [])]


def test_messages_among_other_data_are_not_taken_for_the_whole_folder():
    assert "several files" in refusal(ORDINARY)


def test_a_damaged_day_is_named(days):
    save('[{"type": ', "export/general/2024-03-03.json")
    assert "2024-03-03.json is not valid JSON" in refusal("export")
