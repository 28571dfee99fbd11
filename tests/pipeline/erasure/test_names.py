import pytest

from cotiles.pipeline.erasure.mentions import Departed, readings
from cotiles.pipeline.erasure.names import described_without


@pytest.mark.parametrize(
    ("gone", "name", "labels", "wanted"),
    [
        ("ann", "around ann, bob, joanna", [], "around bob, joanna"),
        ("ann", "tax, vat (around bob, ann)", ["vat", "tax"], "tax, vat (around bob)"),
        ("ann", "tax (around ann)", ["tax"], "tax"),
        ("ann", "around ann", [], "community 9"),
        ("Ann", "ann, tax", ["ann", "tax"], "tax"),
        ("town", "around town", ["around town"], "around town"),
        ("Lee, Ann", "around Lee, Ann, bob", [], "around bob"),
        ("Lee", "around Lee, Ann, bob", [], "around Lee, Ann, bob"),
        ("x (y)", "tax (around bob, x (y))", ["tax"], "tax (around bob)"),
        (7, "7 (around 17, 7, 70)", ["7"], "7 (around 17, 70)"),
    ],
)
def test_a_name_loses_the_actor_and_nothing_else(gone, name, labels, wanted):
    departed = Departed(frozenset([gone]), frozenset([str(gone)]), frozenset(["Lee, Ann"]))
    assert described_without(departed, 9, name, labels)["name"] == wanted


@pytest.mark.parametrize("text", ["007", "+7", "-0", "7.0", "\u0667", "²", "", "-", str(2**63)])
def test_only_the_plain_spelling_of_an_integer_is_one(text):
    assert readings(text) == [text]
    assert readings("-7") == ["-7", -7]
