import random

from cotiles.explorer.colours import PALETTE, view_colours


def test_no_colour_is_shared_while_colours_remain():
    rng = random.Random(0)
    for _ in range(200):
        largest = rng.sample(range(1, 200), 30)
        shown = rng.sample([*largest, 500, 501], rng.randint(1, 32))
        colours = view_colours(shown, largest, subject=shown[0])
        assert colours.keys() == set(shown)
        assert len(set(colours.values())) == min(len(shown), len(PALETTE))


def test_the_largest_have_the_same_colours_in_every_view():
    # By their ids alone, all of these would have one colour.
    largest = [1 + place * len(PALETTE) for place in range(20)]
    on_the_map = view_colours(largest, largest)
    elsewhere = view_colours([999, largest[15], largest[4], largest[1]], largest)
    assert [elsewhere[largest[place]] for place in (1, 4)] == [
        on_the_map[largest[place]] for place in (1, 4)
    ]


def test_a_community_has_on_its_own_page_the_colour_that_it_has_on_the_map():
    largest = list(range(1, 25))
    on_the_map = view_colours(largest, largest)
    for subject in largest:
        assert view_colours(largest, largest, subject)[subject] == on_the_map[subject]
