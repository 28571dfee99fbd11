"""Ten days of a small forum, made so that what the explorer should show is known beforehand.

Each club's members all talk to each other every day. On day 5 the two sailing clubs become one.
"""

from datetime import UTC, datetime, timedelta
from itertools import combinations

import pandas as pd

START = datetime(2024, 1, 1, tzinfo=UTC)
SETTINGS = {"ttl": "2d", "window": "2d"}
DAYS = 10

MARKUP = '<img src=x onerror="window.hacked=1">'
CYPHER = "x'}) DETACH DELETE a //"
ODD_IDS = [MARKUP, CYPHER, '</script><a href="/a">"&amp;', "=a/../b?c=%{x}#d", "007", "7"]
ODD_LABEL = "<i>it</i> & 'q'"

CHESS = [f"chess-{n}" for n in range(8)]
TEA = [f"tea-{n}" for n in range(5)]
DINGHIES = [f"dinghy-{n}" for n in range(5)]
YACHTS = [f"yacht-{n}" for n in range(4)]
INTRUDERS = ["intruder-a", "intruder-b"]


def story():
    rows = [("gone", "chess-0", START, ["chess"])]
    for day in range(DAYS):
        sailors = [DINGHIES, YACHTS] if day < 5 else [DINGHIES + YACHTS]
        clubs = [
            (CHESS, ["chess"]),
            ([*TEA, "chess-7"], ["tea"]),
            (ODD_IDS, [ODD_LABEL]),
            *((club, ["sailing"]) for club in sailors),
        ]
        noon = START + timedelta(days=day, hours=12)
        rows += [(*pair, noon, labels) for club, labels in clubs for pair in combinations(club, 2)]
        rows += [("spammer", player, noon, ["casino"]) for player in CHESS[:6]]
        rows += [("spammer", "tea-0", noon, ["casino", "pills"])]
        rows += [("fan", "chess-1", noon, ["chess"]), ("spammer", "chess-0", noon, ["chess"])]
    return pd.DataFrame(rows, columns=["source", "target", "timestamp", "labels"])


def live_rows():
    frame = story()
    return frame[frame["timestamp"] > frame["timestamp"].max() - timedelta(days=2)]


def story_with_intruders():
    """The story, in whose last two days two strangers write to every club, hour after hour."""
    victims = [*CHESS[:4], *TEA[:4], *YACHTS, *ODD_IDS[:2]]
    rows = [
        (intruder, victim, START + timedelta(days=DAYS - 2, hours=1 + 2 * place), ["lottery"])
        for intruder in INTRUDERS
        for place, victim in enumerate(victims)
    ]
    frame = story()
    return pd.concat([frame, pd.DataFrame(rows, columns=frame.columns)], ignore_index=True)
