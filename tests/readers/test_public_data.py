"""Each public set with no flags, against its publisher's figures and its own first row."""

import pytest

from benchmarks.data import remedy
from cotiles.readers import read

SETS = {
    "cross-validated/interactions.tsv": (41_752, ("334", "1260", 1278777417), True),
    "unix-explicit/interactions.tsv": (3_656, ("6523", "29", 1280466857), True),
    "enron-topics/derived-edges.csv": (125_409, ("24", "153", 315522000), True),
    "sx-mathoverflow/sx-mathoverflow.txt.gz": (506_550, ("1", "4", 1254192988), False),
    "highschool-2013/High-School_data_2013.csv.gz": (188_508, ("454", "640", 1385982020), False),
    "email-eu-core/email-Eu-core-temporal.txt.gz": (332_334, ("582", "364", 0), False),
    "bitcoin-otc/soc-sign-bitcoinotc.csv.gz": (35_592, ("6", "2", 1289241911), False),
    "email-eu-core/email-Eu-core.txt": (25_571, ("0", "1", 0), False),
    "scan-graphs/football.gml": (613, ("BrighamYoung", "FloridaState", 0), False),
}


@pytest.mark.parametrize("name", SETS)
def test_a_public_table_is_understood(name, shared_data):
    if not (shared_data / name).exists():
        pytest.skip(remedy(shared_data / name))
    interactions = read(shared_data / name, timeless=True).interactions
    (first,) = interactions.take(slice(1))
    found = len(interactions), (*first[:2], first.time // 10**6), len(interactions.labels) > 0
    assert found == SETS[name]


def test_every_removal_of_the_explicit_stream_is_marked(shared_data):
    path = shared_data / "unix-explicit" / "interactions.tsv"
    signs = [line.startswith("-") for line in path.read_text().splitlines()]
    assert read(path).interactions.removal.tolist() == signs


def test_titles_give_nearly_every_travel_interaction_a_label(shared_data):
    labels = read(shared_data / "se-travel-2017").interactions.label_lists()
    assert round(len(labels), -3) == 196_000
    assert sum(map(bool, labels)) > 0.99 * len(labels)
    assert {"amazon", "guide"} <= set(labels[0])


def test_movielens_pairs_the_two_who_first_tagged_one_film(shared_data):
    first = next(iter(read(shared_data / "ml-latest-small").interactions))
    assert {first.source, first.target} == {"2", "424"}
    assert {"funny", "quotable"} <= set(first.labels)
