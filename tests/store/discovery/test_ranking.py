import networkx as nx
import pytest

from cotiles.settings.patterns import PathPattern
from cotiles.store.discovery.candidates import CandidatePath
from cotiles.store.discovery.properties import EventTime
from cotiles.store.discovery.ranking import PathTrial, actors_in_triangles, is_one_way, rank

TRIANGLE = [(0, 1), (1, 2), (0, 2)]
CHAIN = [(number, number + 1) for number in range(20)]
SHARED = [(actor, f"item {actor % 5}") for actor in range(500)]
OWNED = [(actor, f"account {actor}") for actor in range(900)]


def trial(event, pairs, item=None, actors=("User",), is_whole=True):
    pattern, time = PathPattern(match=event, time="event.at"), EventTime("at", "event.at", "auto")
    return PathTrial(CandidatePath(pattern, actors, time, event, len(pairs), item), pairs, is_whole)


def order(*trials):
    forwards, backwards = (
        [one.candidate.event for one in rank(list(them))] for them in (trials, trials[::-1])
    )
    assert forwards == backwards
    return forwards


@pytest.mark.parametrize("seed", range(20))
def test_triangles_are_those_that_networkx_finds_and_are_never_one_way(seed):
    graph = nx.gnm_random_graph(12, seed + 3, seed=seed, directed=True)
    wanted = {node for node, count in nx.triangles(graph.to_undirected()).items() if count}
    assert actors_in_triangles([*graph.edges, (0, 0)]) == wanted
    assert not (wanted and is_one_way(list(graph.edges)))


def test_one_real_triangle_beats_many_that_sharing_makes():
    assert order(
        trial("OWNS", OWNED, actors=("Account", "User")),
        trial("REFERRED", CHAIN),
        trial("USES", SHARED, "Device"),
        trial("PAID", TRIANGLE),
    ) == ["PAID", "USES", "REFERRED", "OWNS"]


def test_repeated_meetings_get_the_benefit_of_the_doubt_only_in_a_partial_sample():
    uses = trial("USES", SHARED, "Device")
    assert order(uses, trial("PAID", CHAIN * 2, is_whole=False))[0] == "PAID"
    assert order(uses, trial("PAID", CHAIN * 2))[0] == "USES"
    assert order(uses, trial("REFERRED", CHAIN, is_whole=False))[0] == "USES"


def test_products_tell_customers_apart_better_than_a_few_shippers():
    products = [(actor, actor % 50) for actor in range(300)]
    assert order(trial("SHIPPED", SHARED, "Shipper"), trial("HAS", products, "Product"))[0] == "HAS"


def test_three_depots_do_not_beat_hundreds_of_customers():
    products = [(actor, actor % 50) for actor in range(300)]
    assert order(trial("MOVED", TRIANGLE), trial("HAS", products, "Product"))[0] == "HAS"


def test_a_dated_film_is_an_item_and_no_meeting_of_its_cast():
    cast = trial("Film", TRIANGLE, actors=("Person",))
    assert order(cast, trial("RATED", SHARED, "Film"))[0] == "RATED"
