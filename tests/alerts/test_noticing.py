from cotiles.alerts.noticing import CommunityLife, Sighting, notice
from cotiles.settings.alerts import AlertSettings
from cotiles.store.outbox import Outbox
from cotiles.stream.time import DAY


def look(outbox, clock, queue=None, lives=(), present=0, **settings):
    """Windows are 100 long, so they close at 99, 199 and so on."""
    seen = Sighting(clock, 100, clock // 100 * 100 - 1, queue or {}, lives)
    alerts = notice(outbox, seen, AlertSettings(**settings), present)
    return [(alert.kind, alert.actor or alert.community) for alert in alerts]


def test_what_the_first_look_finds_is_not_news_nor_after_a_rebuild():
    outbox = Outbox()
    assert look(outbox, 110, {"ann": 100}, [CommunityLife(1, 5)]) == []
    assert look(outbox, 120, {"ann": 100, 7: 100}) == [("attention", 7)]
    outbox.start_over()
    assert look(outbox, 230, {"cy": 200}, [CommunityLife(2, 150)]) == []


def test_an_actor_is_news_again_only_after_a_window_outside_the_queue():
    outbox = Outbox()
    look(outbox, 110, {"ann": 100})
    look(outbox, 120)
    assert look(outbox, 130, {"ann": 105}) == []
    look(outbox, 240)
    assert look(outbox, 250, {"ann": 200}) == [("attention", "ann")]


def test_communities_are_told_once_their_window_has_closed_and_not_again_after_a_replay():
    lives = [
        CommunityLife(1, 5, ended=110),
        CommunityLife(2, 5, ended=120, heir=3),
        CommunityLife(3, 130),
        CommunityLife(4, 140, parent=3),
        CommunityLife(5, 150, ended=160),
    ]
    outbox = Outbox()
    look(outbox, 100)
    assert look(outbox, 190, lives=lives) == []
    assert look(outbox, 200, lives=lives) == [
        ("death", 1),
        ("merge", 2),
        ("birth", 3),
        ("split", 4),
    ]
    look(outbox, 150)
    assert look(outbox, 210, lives=lives) == []


def test_a_backfill_of_old_data_and_unwanted_kinds_are_not_told():
    outbox = Outbox()
    look(outbox, 100)
    assert look(outbox, 200, {"ann": 100}, [CommunityLife(1, 150)], present=8 * DAY) == []
    lives = [CommunityLife(2, 250)]
    assert look(outbox, 300, {"bob": 200}, lives, alert_kinds=["birth"]) == [("birth", 2)]


def test_an_actor_that_was_seen_in_the_middle_of_a_scoring_is_told_once():
    outbox = Outbox()
    look(outbox, 110)
    assert look(outbox, 110, {"ann": 500}) == [("attention", "ann")]
    assert look(outbox, 510, {"ann": 500}) == []
