from tests.readers.sample import rows_of, save

APOC = """"_id","_labels","created","name","_start","_end","_type","timestamp","topics"
"0",":Person","2020-01-01","ann",,,,,
"1",":Person","2020-01-02","bob",,,,,
,,,,"0","1","EMAILED","2024-03-01T09:00Z","[""a"",""b""]"
"""


def test_an_apoc_export_gives_its_relationships_between_named_nodes():
    assert rows_of(save(APOC)) == [("ann", "bob", 1709283600 * 10**6, ["a", "b"])]


def test_nodes_that_share_a_name_keep_their_own_ids():
    assert rows_of(save(APOC.replace("bob", "ann")))[0][:2] == ("0", "1")


def test_ends_that_are_numbered_apart_get_a_warning(caplog):
    edges = save(":START_ID(Person),:END_ID(Film),time\n1,1,2024-03-01\n2,1,2024-03-02\n")
    rows_of(edges, source="1", target="2", time="3")
    assert "links Person with Film" in caplog.text
