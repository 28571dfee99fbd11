from pathlib import Path

from tests.readers.sample import refusal, rows_of, save

TWO_SIDED = Path(__file__).parents[1] / "ordinary_files" / "konect_bipartite.out"


def test_the_actors_of_a_two_sided_network_meet_at_their_items():
    expected = [("1", "3", 1709283900 * 10**6, []), ("2", "1", 1709284000 * 10**6, [])]
    assert sorted(rows_of(TWO_SIDED)) == expected
    save(TWO_SIDED.read_text().replace("1 1709", "1\t1709"), "download/out.films")
    save("name: Films", "download/meta.films")
    assert sorted(rows_of("download")) == expected


def test_one_without_times_is_refused():
    assert "has no times" in refusal(save("% bip unweighted\n1 1\n2 1\n"))
