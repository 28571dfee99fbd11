import numpy as np
import pytest

from cotiles.attention.misfit import MisfitScale
from cotiles.attention.ranking import Ranking
from cotiles.engine.model import replay
from cotiles.settings.model import ModelSettings
from cotiles.stream.interactions import Interaction, Interactions
from cotiles.stream.time import DAY

MISFITS = np.linspace(0.05, 0.45, 101)


def test_a_misfit_counts_for_less_where_one_community_holds_most_contacts():
    divided, lopsided = (MisfitScale.of(MISFITS, share).per_point for share in (0.05, 0.7))
    assert lopsided == pytest.approx(divided / 2, rel=0.05)


def test_the_scale_does_not_jump_when_the_misfits_move_a_little():
    scales = [MisfitScale.of(MISFITS * stretch, 0.1) for stretch in np.linspace(1, 1.2, 41)]
    steps = np.diff(np.log([scale.per_point for scale in scales]))
    assert steps.sum() < -0.4
    assert steps.min() > -0.05


def test_labels_that_nobody_else_uses_stand_out_even_in_a_single_community():
    team = [
        Interaction(f"a{one}", f"a{other}", day * DAY + 30 * one + other, ("work",))
        for day in range(3)
        for one in range(30)
        for other in range(one)
    ]
    spam = [Interaction("spam", f"a{one}", (3 + one) * DAY, (f"pill{one}",)) for one in range(12)]
    *_, last = replay(Interactions.from_rows(team + spam), ModelSettings(start=0))
    surprise = Ranking(last).signs["misfit"].surprise
    assert len(last.community_ids) == 1
    assert last.graph.actors[surprise > 1].tolist() == ["spam"]


def misfit_of_a0(*extra):
    """The surprise of `a0`, and its firm part, among eight teams of four with a topic each."""
    rows = [
        Interaction(f"{team}{one}", f"{team}{other}", day * DAY + 4 * one + other, (team,))
        for day in range(28)
        for team in "abcdefgh"
        for one in range(4)
        for other in range(one)
    ]
    *_, last = replay(Interactions.from_rows([*rows, *extra]), ModelSettings(start=0))
    sign, actor = Ranking(last).signs["misfit"], last.graph.position["a0"]
    return sign.surprise[actor], sign.firm[actor]


def test_contacts_from_mails_to_many_are_no_firm_misfit():
    def mails(others):
        return [
            Interaction(f"{team}1", one, day * DAY + 100 + turn)
            for day in range(3)
            for turn, team in enumerate("bcdefgh")
            for one in ["a0", *(f"reader{n} of {team}" for n in range(others))]
        ]

    assert misfit_of_a0(*mails(0))[1] > 1
    surprise, firm = misfit_of_a0(*mails(20))
    assert surprise > 1
    assert firm < 0.3
