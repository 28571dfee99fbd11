import pytest

from cotiles.readers import read
from tests.readers.sample import listed, refusal, rows_of, save, text

TAGS = [
    (1, 50, "Zombies", 1445714990),
    (1, 50, "the best of::gore", 1445714994),
    (2, 50, "zombie", 1545714000),
    (3, 60, "zombies", 1445714000),
    (4, 70, "the", 1445714000),
    (5, 70, "of", 1445715000),
]
PAIR = ("2", "1", 1545714000_000_000)


def folder():
    save("movieId,title\n", "ml/movies.csv")
    return save(text(TAGS, ["userId", "movieId", "tag", "timestamp"]), "ml/tags.csv").parent


def double_colons(extra=""):
    lines = "".join("::".join(map(str, row)) + "\n" for row in TAGS)
    return save(lines + extra, "ml/tags.dat").parent


@pytest.mark.parametrize("source", [folder, double_colons, lambda: folder() / "tags.csv"])
def test_users_who_tag_one_film_interact_with_the_roots_of_their_words(source):
    reading = read(source())
    assert listed(reading.interactions) == [(*PAIR, ["best", "gore", "zombies"])]
    assert reading.skipped == {"nobody else has the item": 1, "the pair has no label left": 1}


def test_a_minimum_count_that_leaves_nothing_says_so():
    assert "2 because the pair has no label left" in refusal(folder(), min_label_count=50)


def test_a_broken_line_is_a_bad_row():
    source = double_colons("6::50\n")
    assert "tags.dat, line 7: the row is not user::movie::tag::time" in refusal(source)
    assert [row[:3] for row in rows_of(source, skip_bad_rows=True)] == [PAIR]


def test_ratings_are_not_taken_for_tags():
    assert "--item" in refusal(
        save("1::1193::5::978300760\n2::1193::3::978302109\n", "ratings.dat")
    )
