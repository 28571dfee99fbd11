"""How nodes and relationships look: categories, captions and rules."""

from typing import Any

from cotiles.bloom.identity import DATES, numbered
from cotiles.store.schema import Schema

Json = dict[str, Any]

# Okabe and Ito's colours, which people with any common colour blindness tell apart.
ORANGE, SKY, GREEN, YELLOW, BLUE, RED, PURPLE, GREY = PALETTE = (
    *("#E69F00", "#56B4E9", "#009E73", "#F0E442", "#0072B2", "#D55E00", "#CC79A7", "#999999"),
)

_OF_ACTORS = {
    "bigint": ("communityId", "liveDegree"),
    "string": ("communityRole", "attentionReason", "outlierReason", "silenceReason"),
    "number": (
        *("attentionScore", "changeScore"),
        *("misfitScore", "outlierScore", "communityFocus", "labelSetMatch"),
        *("dropoutRisk", "silenceRisk", "silenceImpact"),
    ),
    "boolean": ("needsAttention", "isOutlier"),
    "array": ("communityIds", "coreCommunityIds", "topLabels"),
    "DateTime": ("attentionSince", "lastSeenAt", "scoredAt"),
}
_OF_COMMUNITIES = {
    "id": "bigint",
    "name": "string",
    "labels": "array",
    "size": "bigint",
    "coreSize": "bigint",
    "strength": "number",
    "strengthLevel": "string",
    "active": "boolean",
    "bornAt": "DateTime",
    "endedAt": "DateTime",
}
_RULES_PER_CATEGORY = 10
_RULE = {
    "size": 1,
    "minSize": 1,
    "maxSize": 2,
    "color": GREY,
    "minColor": YELLOW,
    "midColor": ORANGE,
    "maxColor": RED,
    "minPoint": "unprocessed",
    "maxPoint": "unprocessed",
    "applyColor": False,
    "applySize": False,
    "applyCaption": False,
    "captionKeys": ["0_CATEGORY_NAME_CAPTION_KEY"],
    "isTimeZoneConvertEnabled": False,
    "selectedTimeZone": "Z",
    "valuesMapper": [],
    "existingValues": [],
    "condition": "between",
    "conditionValue": None,
    "rangeValue": None,
}


def categories(schema: Schema, id_types: dict[str, str], name_key: str | None) -> list[Json]:
    """Make one category for the communities, and one for each label of actors.

    Args:
        schema: The model's names.
        id_types: The type of the ids under each label.
        name_key: The property that holds the actors' names, if they have any.
    """
    own = schema.own
    ended = _RULE | {"type": "single", "basedOn": "size_bigint", "applyColor": True}
    ended |= {"condition": "equals", "conditionValue": 0}
    rules = [ended, _size_by("size_bigint", 200, (2, 4))]
    hover = ["size", "strength", "strengthLevel"]
    found = [_category(1, own("Community"), _OF_COMMUNITIES, ["name"], hover, BLUE, rules)]
    written = {own(key): kind for kind, keys in _OF_ACTORS.items() for key in keys}
    rules = [
        _RULE
        | {"type": "unique-values", "basedOn": f"{own('communityId')}_bigint", "applyColor": True},
        _size_by(f"{own('attentionScore')}_number", 1, (0.5, 2)),
    ]
    hover = [own("communityRole"), own("needsAttention"), own("attentionReason")]
    for number, (label, key) in enumerate(schema.mapping.id_properties.items(), 2):
        # The id stays in the caption, for namesakes and for those who have no name.
        shown = ({name_key: "string"} if name_key else {}) | {key: id_types[label]}
        found.append(_category(number, label, shown | written, list(shown), hover, GREY, rules))
    return found


def relationship_types(schema: Schema) -> list[Json]:
    own, mapping = schema.own, schema.mapping
    carried = {mapping.time_property: "DateTime"} if mapping.time_type == "datetime" else {}
    return [
        *(_relationship_type(name, carried, GREY, 1) for name in schema.interaction_types),
        _relationship_type(own("MEMBER_OF"), {"role": "string", "since": "DateTime"}, SKY, 1),
        _relationship_type(own("MERGED_INTO"), {"at": "DateTime"}, GREEN, 2),
        _relationship_type(own("SPLIT_FROM"), {"at": "DateTime"}, PURPLE, 2),
        _relationship_type(own("SCORED"), {}, GREY, 1),
    ]


def property_keys(owner: str, properties: dict[str, str]) -> list[Json]:
    return [
        {"propertyKey": key, "type": owner, "dataType": kind} for key, kind in properties.items()
    ]


def _size_by(based_on: str, largest: int, sizes: tuple[float, float]) -> Json:
    return _RULE | {
        "type": "range",
        "basedOn": based_on,
        "applySize": True,
        "minSize": sizes[0],
        "maxSize": sizes[1],
        "minPoint": "0",
        "maxPoint": str(largest),
        "minSizeValue": "0",
        "maxSizeValue": str(largest),
        "minColorValue": "",
        "maxColorValue": "",
    }


def _category(
    number: int,
    label: str,
    properties: dict[str, str],
    captions: list[str],
    hover: list[str],
    colour: str,
    rules: list[Json],
) -> Json:
    return {
        "id": number,
        "name": label,
        "labels": [label],
        "properties": [
            {"name": key, "exclude": False, "dataType": kind} for key, kind in properties.items()
        ],
        **DATES,
        "icon": "no-icon",
        **_look(colour, 1),
        "captions": [_caption(key, "property", shown=key in captions) for key in captions + hover],
        "captionKeys": captions,
        "styleRules": numbered("rule", rules, number * _RULES_PER_CATEGORY),
    }


def _relationship_type(name: str, properties: dict[str, str], colour: str, width: int) -> Json:
    return {
        "id": name,
        "name": name,
        "properties": property_keys(name, properties),
        **_look(colour, width),
        "captions": [_caption(name, "relationship", shown=width > 1)],
        "captionKeys": ["0_REL_TYPE_CAPTION_KEY"],
        "styleRules": [],
    }


def _look(colour: str, size: int) -> Json:
    return {"color": colour, "size": size, "textSize": 1, "textAlign": "top"}


def _caption(key: str, kind: str, *, shown: bool) -> Json:
    return {"key": key, "type": kind, "styles": [], "inTooltip": True, "isCaption": shown}
