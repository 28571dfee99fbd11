"""Every name that cotiles writes into a graph, before the prefix.

A name listed here gets the prefix. What we wrote under it goes at uninstall. The further methods
add theirs through `declare_feature` as cotiles is imported.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Names:
    """What one feature writes."""

    labels: tuple[str, ...] = ()
    types: tuple[str, ...] = ()
    actor_properties: tuple[str, ...] = ()
    community_properties: tuple[str, ...] = ()
    """Not prefixed, since the label is."""
    node_properties: Mapping[str, tuple[str, ...]] = field(default_factory=dict, hash=False)
    """What it writes on the nodes of each of its labels, beside the mark."""


MEMBERSHIP_PROPERTIES = ("communityIds", "coreCommunityIds", "communityId", "communityRole")
SCORE_PROPERTIES = (
    *("outlierScore", "communityFocus", "labelSetMatch", "isOutlier"),
    *("misfitScore", "outlierReason", "topLabels", "liveDegree"),
)
INACTIVE_PROPERTIES = ("communityIds", "coreCommunityIds", "communityRole", "scoredAt")
"""All that we keep on an actor that has no live edge."""

MODEL = Names(
    labels=("Community", "Window"),
    types=("MEMBER_OF", "MERGED_INTO", "SPLIT_FROM", "SCORED"),
    actor_properties=(*MEMBERSHIP_PROPERTIES, *SCORE_PROPERTIES, "scoredAt"),
)

SCORED_FEATURES = {
    "attention": Names(
        actor_properties=(
            *("changeScore", "attentionScore", "attentionReason"),
            *("needsAttention", "attentionSince"),
        )
    ),
    "lastSeen": Names(actor_properties=("lastSeenAt",)),
}
"""What a scoring writes after `SCORE_PROPERTIES`, unless the application has one of the names.

The first release left these names free, so a graph that uses them must not be refused.
"""

FEATURES: dict[str, Names] = dict(SCORED_FEATURES)
"""Those, and the names of each further method.

A method claims them when it first writes, so that one never used is in nobody's way.
"""

PREFIXED_TOKENS = {*MODEL.labels, *MODEL.types}

MARK = "cotiles"
"""The property that is true on every result node and relationship that we write."""

NODE_PROPERTIES: dict[str, tuple[str, ...]] = {
    "Community": (
        *(MARK, "id", "name", "labels", "size", "coreSize", "active", "bornAt", "endedAt"),
        *("strength", "strengthLevel", "plainName"),
    ),
    "Window": (
        *(MARK, "index", "start", "end", "interactions", "selfLoops", "liveInteractions", "edges"),
        *("actors", "members", "coreActors", "communities", "births", "deaths", "merges", "splits"),
        *("communityIds", "communityNames", "communitySizes", "communityCoreSizes"),
        "communityPlainNames",
    ),
}
"""What we write on the nodes of each label. Any other property there is the application's."""

REMOVAL_TYPE = "ENDED_INTERACTION"
"""A `-` row of a TILES file. It is the user's data, so every model shares it."""

DERIVED_TYPE = "DERIVED_INTERACTION"
"""What a pattern gives. It is ours, so it takes the prefix and goes at uninstall."""
DERIVED = Names(types=(DERIVED_TYPE,))


def declare_feature(feature: str, names: Names) -> None:
    """Add what a further method writes to the tables above."""
    FEATURES[feature] = names
    PREFIXED_TOKENS.update(names.labels, names.types)
    NODE_PROPERTIES["Community"] += names.community_properties
    for label in names.labels:
        NODE_PROPERTIES[label] = (MARK, *names.node_properties[label])
