from cotiles.store.reading.pruning import opening_of
from cotiles.stream.interactions import Interaction, Interactions


def opening(*rows):
    return opening_of(Interactions.from_rows([Interaction(*row, []) for row in rows]))


def test_the_opening_lasts_until_no_one_actor_is_in_every_interaction():
    assert opening(("c", "d", 9), ("a", "b", 1), ("c", "a", 2), ("b", "c", 5)) == (1, 5)


def test_the_opening_of_a_star_is_all_of_it():
    assert opening(("a", "b", 1), ("a", "c", 2)) == (1, 2)
    assert opening() == ()
