from collections import Counter, defaultdict

import pandas as pd
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from cotiles.readers import read_batches
from cotiles.settings.input import InputSettings
from tests.readers.sample import refusal, rows_of, save

DAY = 86_400
START = 19_000 * DAY

purchases = st.lists(
    st.tuples(
        st.integers(8, 13),
        st.sampled_from(["8", "tea", "jam"]),
        st.integers(0, 8).map(lambda step: START + step * DAY // 3),
        st.lists(st.sampled_from("xyz"), max_size=2),
    ),
    max_size=25,
)


def obvious_pairs(rows, partners):
    visits = defaultdict(lambda: [0, set()])
    for actor, item, at, labels in rows:
        visit = visits[item, actor, at // DAY]
        visit[:] = max(visit[0], at), visit[1] | set(labels)
    by_item = defaultdict(list)
    for (item, actor, _), (at, labels) in visits.items():
        by_item[item].append((at, str(actor), labels))
    for queue in map(sorted, by_item.values()):
        for position, (at, actor, labels) in enumerate(queue):
            latest = {other: theirs for _, other, theirs in queue[:position][-partners:]}
            for other in latest.keys() - {actor}:
                yield int(actor), int(other), at * 10**6, sorted(labels | latest[other])


@settings(
    max_examples=60,
    deadline=None,
    derandomize=True,
    database=None,
    suppress_health_check=[HealthCheck.too_slow],
)
@given(purchases, st.integers(1, 6), st.integers(1, 4))
def test_pairs_equal_an_obvious_projection(rows, partners, least):
    rows = [*rows, (1, "pen", START, []), (2, "pen", START, [])]
    frame = pd.DataFrame(rows, columns=["customer", "product", "time", "tags"])
    pairs = list(obvious_pairs(rows, partners))
    counts = Counter(label for pair in pairs for label in pair[3])
    expected = [(*pair[:3], [name for name in pair[3] if counts[name] >= least]) for pair in pairs]
    found = rows_of(frame, item="product", max_partners=partners, min_label_count=least)
    assert sorted(found) == sorted(expected)


def test_all_authors_of_a_paper_are_paired():
    path = save("paper,author,year\np1,cy,2020\np1,ann,2020\np1,bob,2020\np2,dee,2021\n")
    assert [row[:2] for row in rows_of(path, item="paper")] == [
        ("bob", "ann"),
        ("cy", "ann"),
        ("cy", "bob"),
    ]


def test_a_popular_item_costs_pairs_in_proportion_to_its_actors():
    fans = pd.DataFrame({"user": range(5000), "film": "hit", "time": range(START, START + 5000)})
    assert read_batches(fans, InputSettings(item="film")).rows == sum(range(50)) + 4950 * 50


def test_an_item_takes_the_place_of_the_target():
    assert "only one of them" in refusal(save("a,b,1\n"), source=1, target=2, item=2, time=3)
