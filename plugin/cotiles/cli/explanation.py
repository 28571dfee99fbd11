"""Prints an actor's explanation for a person to read."""

from datetime import UTC, datetime
from typing import Any

from cotiles.display.tables import printable
from cotiles.display.terminal import print_table, say
from cotiles.queries.naming import with_names_in_place
from cotiles.stream.display_names import shown_name

_LABELS = 12
_HEADINGS = {
    "timestamp": "time",
    "direction": "",
    "contactName": "name",
    "labelNames": "labels",
    "contactCommunityId": "its community",
}


def print_explanation(found: dict[str, Any]) -> None:
    actor, moment = str(found["id"]), f"{_cell(found['asOf'])} UTC"
    if found.get("name", actor) != actor:
        actor = f"{shown_name(found['name'])} ({actor})"
    say(f"{printable(actor)}, as of {moment}", style="bold")
    if found["liveInteractions"] is None:
        say("It has no scores: it had no live interaction with another actor.")
        _section("Its last interactions", found["interactions"])
    else:
        _print_attention(found)
        _facts("Fit", [("misfit", found["outlierReason"])])
        _section("Scores", _scores(found))
        _facts("Communities", _communities(found))
        _facts("Labels, with their live uses", _labels(found))
        shown, live = len(found["interactions"]), found["liveInteractions"]
        title = f"The latest {shown} of {live:,}" if shown < live else "Its"
        _section(f"{title} live interactions", found["interactions"])
    _section("How its scores moved", _history(found))


def _print_attention(found: dict[str, Any]) -> None:
    if found["needsAttention"]:
        say(f"It has needed attention since {_cell(found['attentionSince'])} UTC.", style="yellow")
    elif found["attentionScore"] is not None:
        say("It is not in the queue for attention.")
    if found["attentionReason"]:
        say(printable(found["attentionReason"]))


def _scores(found: dict[str, Any]) -> list[dict[str, Any]]:
    weight = found["weight"]
    meanings = {
        "attentionScore": "the one ranking, from change, misfit, habits, events and fading",
        "changeScore": "how unlike its own past it is",
        "misfitScore": "1 - the lower fit, discounted for few contacts",
        "  contactFit": "strength of its ties in its nearest communities",
        "  labelFit": "how far its labels are usual there",
        "outlierScore": f"1 - ({weight:g} communityFocus + {1 - weight:g} labelSetMatch)",
        "  communityFocus": "largest share of its contacts in one core, periphery left out",
        "  labelSetMatch": "largest share of a community's labels that it uses",
        "isOutlier": "whether outlierScore is above the threshold",
        "dropoutRisk": "chance that it is in no community one window from now",
    }
    return [
        {"score": name, "value": found[name.strip()], "meaning": meaning}
        for name, meaning in meanings.items()
        if found[name.strip()] is not None
    ]


def _communities(found: dict[str, Any]) -> list[tuple[str, str]]:
    facts = [
        (what, f"{_named(near)}, with {near['contacts']} of its {found['liveDegree']} contacts")
        for what, near in (
            ("nearest", found["nearestCommunity"]),
            ("next", found["secondCommunity"]),
        )
        if near
    ] or [("nearest", "none")]
    return facts + [
        (member["role"], f"{_named(member)}, since {_cell(member['since'])}")
        for member in found["communities"]
    ]


def _labels(found: dict[str, Any]) -> list[tuple[str, str]]:
    groups = {"matching": found["matchingLabels"], "foreign": found["foreignLabels"]}
    if not any(groups.values()):
        return []
    return [(what, _uses(uses, found.get("labelNames", {}))) for what, uses in groups.items()]


def _uses(uses: dict[str, int], names: dict[str, str]) -> str:
    listed = [
        f"{names.get(label, label)} ({count})" for label, count in list(uses.items())[:_LABELS]
    ]
    more = f" and {len(uses) - _LABELS} more" if len(uses) > _LABELS else ""
    return ", ".join(listed) + more or "none"


def _history(found: dict[str, Any]) -> list[dict[str, Any]]:
    now = found | {"window": "now", "end": None}
    keys = ("window", "end", "attentionScore", "misfitScore", "communityId", "communityRole")
    rows = [*found["history"], now] if found["history"] else []
    return [{key: row[key] for key in keys} for row in rows]


def _named(community: dict[str, Any]) -> str:
    return f"{community['id']} ({community['name']})"


def _section(title: str, rows: list[dict[str, Any]]) -> None:
    if rows:
        say()
        keys = with_names_in_place(list(rows[0]), list(rows[0]))
        cells = [{_HEADINGS.get(key, key): _cell(row[key]) for key in keys} for row in rows]
        print_table(cells, title=title)


def _cell(value: Any) -> Any:
    return f"{value.astimezone(UTC):%Y-%m-%d %H:%M}" if isinstance(value, datetime) else value


def _facts(title: str, facts: list[tuple[str, str]]) -> None:
    if facts:
        say()
        say(title, style="bold")
        for what, text in facts:
            say(f"{what:<10} {printable(text)}")
