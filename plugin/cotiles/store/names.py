"""Every name that cotiles writes into a graph, before the prefix.

A name listed here gets the prefix. What we wrote under it goes at uninstall.
"""

from dataclasses import dataclass


@dataclass(frozen=True)
class Names:
    """What one feature writes."""

    labels: tuple[str, ...] = ()
    types: tuple[str, ...] = ()
    actor_properties: tuple[str, ...] = ()
    community_properties: tuple[str, ...] = ()
    """Not prefixed, since the label is."""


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

# A feature claims its names when it first writes, so that one never used is in nobody's way.
FEATURES = {
    "forecast": Names(actor_properties=("dropoutRisk",)),
    "scan": Names(actor_properties=("scanCluster", "scanRole")),
    "anomalies": Names(labels=("Anomaly",), types=("INVOLVED_IN",)),
    "circles": Names(
        labels=("Circle",),
        types=("IN_CIRCLE",),
        actor_properties=("neighbourhoodNormality", "neighbourhoodFocus"),
        community_properties=("normality", "focus", "focusWeights"),
    ),
    "active": Names(labels=("ActiveGroup",), types=("ACTIVE_IN",)),
}

PREFIXED_TOKENS = frozenset(
    token for names in (MODEL, *FEATURES.values()) for token in (*names.labels, *names.types)
)

MARK = "cotiles"
"""The property that is true on every result node and relationship that we write."""

NODE_PROPERTIES = {
    "Community": (
        *(MARK, "id", "name", "labels", "size", "coreSize", "active", "bornAt", "endedAt"),
        *FEATURES["circles"].community_properties,
    ),
    "Window": (
        *(MARK, "index", "start", "end", "interactions", "selfLoops", "liveInteractions", "edges"),
        *("actors", "members", "coreActors", "communities", "births", "deaths", "merges", "splits"),
    ),
    "Anomaly": (MARK, "id", "timestamp", "object", "anomalyScore", "likelihood", "unlikelyEdges"),
    "Circle": (MARK, "ego", "index", "at", "size", "normality", "focus", "focusWeights"),
    "ActiveGroup": (MARK, "actor", "about", "conditions", "at", "size", "reason"),
}
"""What we write on the nodes of each label. Any other property there is the application's."""

REMOVAL_TYPE = "ENDED_INTERACTION"
"""A `-` row of a TILES file. It is the user's data, so every model shares it."""
