"""A guess must agree with the values. Where they leave doubt, the user is asked."""

from datetime import UTC, datetime

import pytest

from cotiles.errors import ChoiceError
from cotiles.readers import read
from cotiles.readers.row import read_time
from cotiles.settings.input import InputSettings
from tests.readers.sample import refusal, rows_of, save

NINE = int(datetime(2024, 3, 13, 9, tzinfo=UTC).timestamp()) * 10**6
CALLS = [("a", "b", NINE, []), ("b", "c", NINE, [])]


def table(header, rest):
    """Two calls, a to b and b to c, that end in the same cells."""
    return save(f"{header}\na,b,{rest}\nb,c,{rest}\n".lstrip())


def offers(path, **settings):
    with pytest.raises(ChoiceError) as asked:
        rows_of(path, **settings)
    return list(asked.value.choices.values())


@pytest.mark.parametrize(
    ("header", "rest"),
    [
        ("from,to,IMEI,Call Date,Type,Start Time", "350000000000011,2024-03-13,x,09:00"),
        ("from,to,Start Time,Type,End Time,Date", "09:00,x,09:30,2024-03-13"),
        ("from,to,Date,Talk Time,Time of call", "2024-03-13,00:02:00,09:00"),
        ("from,to,Time,Type,Date", "9:00 AM,x,13/03/2024"),
        ("from,to,End Date,End Time,Start Date,Start Time", "2024-03-14,10:00,2024-03-13,09:00"),
        ("from,to,start,end", "2024-03-13 09:00,2024-03-13 09:30"),
        ("from,to,phone,posted", "2125550100,1710320400"),
        ("from,to,device,posted", "860000000000022,1710320400"),
        ("wer,wen,Gerät,wann", "350000000000011,2024-03-13 09:00"),
        ("wer,wen,wann,bis", "2024-03-13 09:00,2024-03-13 09:30"),
        ("wer,wen,wann,Karte", "2024-03-13 09:00,001010000000001"),
        ("", "350000000000011,2024-03-13 09:00"),
        ("", "1710320400,1710322200"),
        ("", "1710320400,2024-03-13 09:00"),
        ("from,to,date,Type,start time", "2024-03-13 00:00:00,x,09:00"),
        ("from,to,imsi,call_date,Type,call_time", "001010000000001,20240313,x,09:00"),
        ("from,to,date,time", "2024-03-13,090000"),
        ("from,to,time,remark", "1710320400,-"),
    ],
)
def test_ids_durations_and_end_times_become_neither_the_time_nor_labels(header, rest):
    assert rows_of(table(header, rest)) == CALLS


@pytest.mark.parametrize("header", ["from,to,IMEI", "from,to,device", "wer,wen,IMEI", ""])
def test_an_imei_alone_is_no_time(header):
    assert "--time" in refusal(table(header, "350000000000011"))


def test_times_under_the_names_of_actors_are_no_actors():
    path = save("from,to,who,whom\n2024-03-13,2024-03-14,a,b\n2024-03-14,2024-03-15,b,c\n")
    assert "--source" in refusal(path, time="from")
    assert offers(
        save("start,end,x,y,z\n1710320400,1710320500,a,b,q\n1710320500,1710320600,b,c,r\n")
    )


def test_a_duration_under_time_does_not_beat_a_date():
    assert offers(table("from,to,time,date", "120,2024-03-13")) == [["time=date"], ["time=time"]]


def test_two_times_of_day_are_a_question_that_a_plus_settles():
    path = table("from,to,Date,Type,Local Time,Kind,Server Time", "2024-03-13,x,09:00,y,10:00")
    assert offers(path) == [["time=Date+Local Time"], ["time=Date+Server Time"]]
    assert rows_of(path, time="Date+Local Time") == CALLS


def test_a_vague_name_alone_does_not_make_the_other_end():
    path = save("source,handle,reply_to,time\nWeb App,a,b,1710320400\nPhone,b,c,1710320400\n")
    assert offers(path, target="reply_to") == [["source=handle"], ["source=source"]]
    assert rows_of(table("source,reply_to,time,x", "1710320400,y"), target="reply_to") == CALLS


def test_a_client_program_is_doubted_even_beside_a_target():
    path = save("source,target,user,time\nWeb App,b,a,1710320400\nWeb App,c,b,1710320400\n")
    assert offers(path)[0] == ["source=user"]


def test_users_and_items_are_offered_as_such_though_their_numbers_overlap():
    path = save("user_id,item_id,time,state\n0,0,5,0\n1,0,6,0\n")
    assert offers(path) == [["source=user_id", "item=item_id"]]


def test_a_time_of_day_that_is_not_read_is_pointed_out(caplog):
    path = table("", "2024-03-13,voice,09:00")
    assert rows_of(path)[0][2] == NINE - 9 * 3600 * 10**6
    assert "give --time '3+5'" in caplog.text
    assert rows_of(path, time="3+5", source=1, target=2) == CALLS


def test_a_weight_is_not_the_other_end_though_it_shares_numbers_with_the_ids():
    assert "found no target" in refusal(save("who,weight,time\n1,2,10\n2,1,20\n"), source="who")


def test_a_header_with_more_names_than_the_rows_have_cells_is_named_as_the_cause():
    assert "header may not fit the rows" in refusal(table("node,src,node,dst,ts,x", "1710320400,5"))


@pytest.mark.parametrize(
    ("content", "column"),
    [
        ("a b 1710320400 +\na b 1710320401 -\n", "4"),
        ("a b + 1710320400\na b - 1710320401\n", "3"),
        ("from,to,label,time\na,b,+,1710320400\na,b,-,1710320401\n", "label"),
        ("from,to,change,time\na,b,+,1710320400\na,b,-,1710320401\n", "change"),
    ],
)
def test_signs_that_are_not_first_may_be_removals_or_ratings(content, column):
    path = save(content)
    assert offers(path) == [[f"action={column}"], ["action=none"]]
    for action, removals in ((column, [False, True]), ("none", [False, False])):
        rows = read(path, InputSettings(action=action)).interactions
        assert (rows.removal.tolist(), rows.label_lists()) == (removals, [[], []])


@pytest.mark.parametrize(
    ("name", "unit"), [("Day", "days"), ("time_hours", "hours"), ("Time (min)", "minutes")]
)
def test_a_header_that_names_another_unit_is_not_read_as_seconds(name, unit):
    assert offers(table(f"from,to,{name}", "5"), time=name) == [
        [f"time_format={unit}"],
        ["time_format=s"],
    ]


def test_each_time_takes_the_offset_of_its_own_zone_and_season():
    hours = {
        "2024-01-10T12:00:00[Europe/Athens]": "2024-01-10T10:00Z",
        "2024-07-10T12:00:00[Europe/Athens]": "2024-07-10T09:00Z",
        "2024-07-10T12:00[America/New_York]": "2024-07-10T16:00Z",
        "2024-07-10T12:00:00+05:00[Europe/Athens]": "2024-07-10T07:00Z",
        "2024-07-10T12:00": "2024-07-10T12:00Z",
    }
    expected = [int(datetime.fromisoformat(utc).timestamp()) * 10**6 for utc in hours.values()]
    path = save("".join(f"a,b,{time}\n" for time in hours))
    assert [row[2] for row in rows_of(path)] == list(map(read_time, hours)) == expected
    assert "cannot be read" in refusal(table("from,to,time", "2024-01-10T12:00[Mars/Base]"))
