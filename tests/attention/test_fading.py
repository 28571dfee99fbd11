import pandas as pd
import pytest

from cotiles.attention.assessment import assess_actors
from cotiles.stream.interactions import Interaction
from cotiles.stream.time import DAY
from tests.engine.streams import windows

STEADY = (30, 30, 30)


def assess(of_ann, of_others=STEADY):
    """Ann and ten others each write to a partner so many times in three periods of ten days."""
    counts = {"ann": of_ann} | {f"other{n}": of_others for n in range(10)}
    rows = [
        Interaction(actor, f"{actor}'s partner", (10 * period + 1) * DAY + turn * DAY // 8)
        for actor, by_period in counts.items()
        for period, count in enumerate(by_period)
        for turn in range(count)
    ]
    last = windows([*rows, Interaction("x", "y", 30 * DAY)], ttl="20d", window="10d")[-1]
    return pd.DataFrame(assess_actors(last), index=last.graph.actors).loc["ann"]


def test_a_regular_that_has_all_but_stopped_needs_attention():
    ann = assess((27, 48, 1))
    assert ann.needsAttention
    assert ann.attentionReason == (
        "It is fading: it had 1 occasion of activity in the last 10 days, after 27 and then 48 in "
        "the two such periods before."
    )


@pytest.mark.parametrize(
    ("of_ann", "of_others"),
    [((0, 60, 1), STEADY), ((6, 6, 1), STEADY), ((30, 30, 1), (30, 30, 2)), ((30, 30, 0), STEADY)],
    ids=["one burst", "never busy", "a holiday for all", "gone already"],
)
def test_other_falls_do_not_stand_out(of_ann, of_others):
    assert not assess(of_ann, of_others).needsAttention
