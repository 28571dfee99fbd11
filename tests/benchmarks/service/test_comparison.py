from datetime import UTC, datetime

import pandas as pd

from benchmarks.service.comparison import differences, under_the_ids_of


def results(chess, tea, home_of_ann, moment=datetime):
    """Two communities under these ids, of which the first split from the second."""
    reason = f"Its only contact is in community {home_of_ann} (a name)."
    ann = {"communityId": home_of_ann, "communityIds": sorted([chess, tea])}
    return {
        "communities": {
            (chess,): {"id": chess, "name": "chess", "bornAt": moment(2024, 1, 1, tzinfo=UTC)},
            (tea,): {"id": tea, "name": "tea"},
        },
        "actors": {("ann",): ann | {"outlierReason": reason}},
        "members": {("ann", chess): [{"role": "core"}], ("ann", tea): [{"role": "core"}]},
        "scored": {("ann", 1): [{"communityId": home_of_ann}]},
        "split": {(chess, tea): ["a time"]},
    }


WANTED = results(chess=1, tea=2, home_of_ann=1, moment=pd.Timestamp)


def test_other_ids_for_the_same_communities_are_no_difference():
    found = results(chess=7, tea=1, home_of_ann=7)
    assert differences(found, WANTED) != []
    assert differences(found, under_the_ids_of(found, WANTED)) == []


def test_an_id_that_points_at_the_wrong_community_is_a_difference():
    found = results(chess=7, tea=1, home_of_ann=1)
    parts = [line.split()[0] for line in differences(found, under_the_ids_of(found, WANTED))]
    assert parts == ["actors", "scored"]


def test_a_community_with_no_counterpart_is_a_difference():
    found = results(chess=1, tea=2, home_of_ann=1)
    found["communities"][2,]["name"] = "coffee"
    assert "coffee" in differences(found, under_the_ids_of(found, WANTED))[1]
