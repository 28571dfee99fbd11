import pytest

from cotiles.engine.model import QUIET_WINDOWS, Model
from cotiles.errors import InputError
from cotiles.settings.model import ModelSettings
from cotiles.stream.interactions import Interaction, Interactions
from cotiles.stream.time import DAY
from tests.engine.streams import clique, cores, spelled, windows


def fed(rows, until=None, **settings):
    model = Model(ModelSettings(**settings))
    list(model.feed(Interactions.from_rows(rows), until))
    return model


def test_an_interaction_is_live_until_just_before_its_ttl():
    assert spelled(fed(clique("abc", 0), 60 * DAY - 1).snapshot()) == ["abc"]
    after = fed(clique("abc", 0), 60 * DAY).snapshot()
    assert (len(after.graph.actors), len(after.community_ids)) == (0, 0)


def test_an_interaction_on_a_boundary_belongs_to_the_later_window():
    first, second = windows(clique("ab", 0) + clique("cd", 30))
    assert (first.closed, first.arrivals, first.graph.actors.tolist()) == (True, 1, ["a", "b"])
    assert (second.closed, second.index, second.start, second.arrivals) == (False, 1, 30 * DAY, 1)


def test_the_first_window_starts_at_the_first_midnight():
    assert windows(clique("ab", 3.75))[0].start == 3 * DAY
    assert windows(clique("ab", -3.25))[0].start == -4 * DAY


def test_rows_before_the_start_count_in_the_first_window():
    (only,) = windows(clique("abc", 0) + clique("cd", 11), start="1970-01-11")
    assert (only.index, only.arrivals, spelled(only)) == (0, 4, ["abc"])


def test_an_edge_renewed_as_it_expires_keeps_its_community():
    found = windows([row for day in range(4) for row in clique("abc", day)], ttl="1d", window="1d")
    assert [cores(window) for window in found] == [{1: set("abc")}] * 4


def test_a_community_ends_at_the_moment_its_last_triangle_does():
    rows = clique("ab", 1) + clique("bc", 2) + clique("ac", 3) + clique("xy", 70)
    (death,) = windows(rows)[-1].events
    assert (death.kind, death.at, death.size_before, death.size_after) == ("death", 61 * DAY, 3, 0)


def test_the_same_actors_meeting_again_are_a_new_community():
    last = windows(clique("abc", 5) + clique("abc", 36), ttl="30d", start=0)[-1]
    assert [(event.kind, event.community) for event in last.events] == [("death", 1), ("birth", 2)]


def test_a_short_gap_closes_each_window_in_it():
    found = windows(clique("abc", 0) + clique("abc", 20), ttl="2d", window="1d")
    assert [window.index for window in found] == list(range(21))


@pytest.mark.parametrize("ttl", ["2s", "inf"])
def test_a_gap_of_millions_of_windows_reports_only_its_start(ttl):
    found = windows(clique("abc", 0) + clique("abc", 100), ttl=ttl, window="1s")
    assert len(found) <= QUIET_WINDOWS + 4
    assert found[-1].index == 100 * 86_400


def test_expiry_inside_a_long_gap_is_reported_in_its_own_window():
    found = windows(clique("abc", 0) + clique("xy", 5000), ttl="1000d", window="1d")
    assert [w.index for w in found if [event.kind for event in w.events] == ["death"]] == [1000]


def test_self_loops_make_no_edge_and_are_counted():
    (only,) = windows([Interaction("a", "a", 0, ["x"]), Interaction("b", "c", 0)])
    assert (only.self_loops, only.arrivals, only.graph.actors.tolist()) == (1, 1, ["b", "c"])


def test_a_row_behind_the_clock_is_refused_and_changes_nothing():
    model = fed(clique("abc", 5))
    with pytest.raises(InputError, match="1970-01-05"):
        list(model.feed(Interactions.from_rows(clique("xy", 9) + clique("cd", 4))))
    assert model.live_interactions == 3


def test_since_is_the_start_of_the_first_window_of_an_unbroken_run():
    rows = [row for day in range(4) for row in clique("abc", day)]
    rows += clique("ad", 1) + clique("ad", 3) + clique("ae", 2) + clique("ae", 3)
    last = windows(rows, ttl="1d", window="1d")[-1]
    since = dict(zip(last.graph.actors, last.since // DAY, strict=True))
    assert since == {"a": 0, "b": 0, "c": 0, "d": 3, "e": 2}


def test_changes_name_new_members_their_neighbours_and_the_departed():
    model = fed(clique("xy", 0) + clique("cd", 30) + clique("pq", 30))
    model.take_changes()
    list(model.feed(Interactions.from_rows(clique("abc", 60.5))))
    changes = model.take_changes()
    active = dict(zip(changes.actors, changes.active, strict=True))
    assert active == dict.fromkeys("abcd", True) | dict.fromkeys("xy", False)
    roles = [
        (changes.actors[at], core) for at, core in zip(changes.actor, changes.core, strict=True)
    ]
    assert sorted(roles) == [("a", True), ("b", True), ("c", True), ("d", False)]
    assert model.take_changes().actors == []


@pytest.mark.slow
@pytest.mark.parametrize(("preset", "window"), [("robust", "5d"), ("paper", "900y")])
def test_names_that_are_gone_take_no_room(preset, window):
    rows = [
        row for n in range(15_000) for row in clique([f"{n}{c}" for c in "abc"], n / 500, [f"l{n}"])
    ]
    state = fed(rows, ttl="6h", window=window, preset=preset)._state
    assert len(state.actors) + len(state.labels) < 12_000
