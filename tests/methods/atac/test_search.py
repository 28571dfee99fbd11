import math
import random
from collections import Counter

import networkx as nx
import pytest

from cotiles.analyses.active.settings import ActiveSettings
from cotiles.methods.atac.activeness import Activity
from cotiles.methods.atac.neighbourhood import Vicinity
from cotiles.methods.atac.search import Conditions, emptied_by, relax, search
from cotiles.stream.interactions import Interactions
from cotiles.stream.time import DAY

NOW = 100 * DAY
TOPICS = {"a", "b"}


def random_case(seed):
    draw = random.Random(seed)
    rows = [
        (*draw.sample(range(25), 2), draw.randrange(NOW), draw.sample("abcde", draw.randint(0, 2)))
        for _ in range(draw.randint(20, 160))
    ]
    conditions = Conditions(draw.randint(1, 4), draw.randint(1, 4), draw.choice([0, 0.05, 0.3]))
    return rows, rows[0][0], draw.randint(1, 3), conditions


def prepare(rows, centre, hops, **settings):
    live = Interactions.from_rows(rows)
    around = Vicinity.of(live, live.actors.tolist().index(centre), hops)
    return around, Activity.of(around, TOPICS, NOW, ActiveSettings(**settings))


def slow_activeness(rows, near, least, base=2, unit=DAY):
    """Equations 1 to 5, for the actors with enough activities."""
    everything, related, decayed = Counter(), Counter(), Counter()
    for source, target, time, labels in rows:
        for actor in (source, target):
            everything[actor] += 1
            if TOPICS & set(labels):
                related[actor] += 1
                decayed[actor] += 1 / (1 + math.log((NOW - time) / unit + 1, base))
    candidates = [actor for actor in near if related[actor] >= least]
    total = sum(related[actor] for actor in candidates)
    product = {u: decayed[u] / everything[u] * decayed[u] / total for u in candidates}
    return {actor: value / max(product.values()) for actor, value in product.items()}


def slow_search(rows, centre, hops, k, least, threshold):
    """Algorithm 1 as printed, with NetworkX's k-core restored after each removal."""
    near = nx.ego_graph(nx.Graph(row[:2] for row in rows), centre, hops)
    activeness = slow_activeness(rows, near, least)
    core = nx.k_core(near, k)
    for actor in list(core):
        if actor in core and activeness.get(actor, -1) < threshold:
            core = nx.k_core(core.subgraph(set(core) - {actor}), k)
    return nx.node_connected_component(core, centre) if centre in core else set()


def test_the_answer_meets_the_three_constraints_and_is_the_one_of_algorithm_1():
    answered = 0
    for seed in range(120):
        rows, centre, hops, conditions = random_case(seed)
        around, activity = prepare(rows, centre, hops)
        members = set(around.actors[search(around, activity, conditions)])
        assert members == slow_search(rows, centre, hops, *conditions)
        if members:
            answered += 1
            whole = nx.Graph(row[:2] for row in rows)
            group = whole.subgraph(members)
            near = nx.ego_graph(whole, centre, hops)
            activeness = slow_activeness(rows, near, conditions.min_activities)
            assert centre in group and nx.is_connected(group)
            assert min(nx.core_number(group).values()) >= conditions.k
            assert min(map(activeness.get, members)) >= conditions.min_activeness
    assert 25 < answered < 95


@pytest.mark.parametrize("seed", range(5))
def test_activeness_equals_the_equations(seed):
    rows, centre, hops, _ = random_case(seed)
    around, activity = prepare(rows, centre, hops, decay_base=10, age_unit="1h")
    found = dict(zip(around.actors, activity.activeness(2), strict=True))
    expected = slow_activeness(rows, around.actors, 2, base=10, unit=DAY / 24)
    assert found == pytest.approx(dict.fromkeys(found, 0) | expected)


@pytest.mark.slow
def test_an_empty_answer_names_its_cause_and_the_least_relaxation_that_has_an_answer():
    causes = Counter()
    for seed in range(120):
        rows, centre, hops, asked = random_case(seed)
        around, activity = prepare(rows, centre, hops)
        if len(search(around, activity, asked)):
            continue
        cause = emptied_by(around, activity, asked)
        causes[cause] += 1
        assert (cause == "k") == (not slow_search(rows, centre, hops, asked.k, 1, -1))
        assert (cause == "min_activeness") == bool(slow_search(rows, centre, hops, *asked[:2], 0))
        eased = relax(around, activity, asked)
        if eased is None:
            assert not slow_search(rows, centre, hops, 1, 1, 0)
            continue
        k, least, threshold = eased
        assert slow_search(rows, centre, hops, *eased)
        assert k == asked.k or not slow_search(rows, centre, hops, k + 1, 1, 0)
        assert least == asked[1] or not slow_search(rows, centre, hops, k, least + 1, 0)
        assert threshold == asked[2] or not slow_search(
            rows, centre, hops, k, least, threshold * 1.1
        )
    assert set(causes) == set(Conditions._fields)
