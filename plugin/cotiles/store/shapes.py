"""Tells our results from the application's in a graph of format 1, where nothing has the mark.

Each label and type has a condition that holds for what that format's release wrote. A query that
asks for the mark is given the condition in its place, so reading, `uninstall` and the migration
all agree on what is ours. No condition depends on the mark, so a migration can be repeated.
"""

import re

from cotiles.store.names import FEATURES, MARK

_MARKED_PATTERN = re.compile(
    rf"""(?P<bracket>[(\[])(?P<variable>\w*):(?P<names>[\w|]+)(?P<hops>\*[\d.]*)?\s*
    \{{\s*{MARK}:\s*true\s*,?(?P<others>[^{{}}]*)\}}""",
    re.VERBOSE,
)

# In the conditions, `@` stands for the node or relationship, and `$prefix` for the model's prefix.
_IS_UNSCORED = "EXISTS { (:CotilesModel {prefix: $prefix, scored: false}) }"
"""A write-back is under way, was interrupted, or has written only what a tick touched."""

_COMMUNITY = f"""@.id IS :: INTEGER NOT NULL AND @.active IS :: BOOLEAN NOT NULL AND (
  EXISTS {{ MATCH (@)<-[:MEMBER_OF]-(ourMember:Actor) WHERE @.id IN ourMember.communityIds }}
  OR (
    @.name IS :: STRING NOT NULL AND @.labels IS :: LIST<STRING> NOT NULL
    AND @.bornAt IS :: ZONED DATETIME NOT NULL AND @.coreSize <= @.size
    AND CASE WHEN @.active THEN {_IS_UNSCORED} ELSE @.size = 0 AND @.bornAt <= @.endedAt END
  )
  OR (
    @.active = true AND @.name IS NULL AND {_IS_UNSCORED} AND EXISTS {{
      MATCH (@)-[ourStep:MERGED_INTO|SPLIT_FROM]-(:Community)
      WHERE ourStep.at IS :: ZONED DATETIME NOT NULL
    }}
  )
)"""
"""One that its members name, one that is described in full, or one that so far has only lineage."""

_WINDOW = """@.start IS :: ZONED DATETIME NOT NULL AND @.start < @.end AND all(ourKey IN [
  'index', 'interactions', 'selfLoops', 'liveInteractions', 'edges', 'actors', 'members',
  'coreActors', 'communities', 'births', 'deaths', 'merges', 'splits'
] WHERE @[ourKey] IS :: INTEGER NOT NULL)"""

_ANOMALY = """@.id IS :: STRING NOT NULL AND @.timestamp IS :: ZONED DATETIME NOT NULL
AND @.anomalyScore IS :: FLOAT NOT NULL AND @.likelihood IS :: FLOAT NOT NULL
AND @.unlikelyEdges IS :: LIST<STRING> NOT NULL"""

_CIRCLE = """@.ego IS NOT NULL AND @.index IS :: INTEGER NOT NULL AND @.size IS :: INTEGER NOT NULL
AND @.at IS :: ZONED DATETIME NOT NULL AND @.focusWeights IS :: LIST<FLOAT> NOT NULL"""

_ACTIVE_GROUP = """@.actor IS NOT NULL AND @.about IS :: LIST<STRING> NOT NULL
AND @.at IS :: ZONED DATETIME NOT NULL AND @.size IS :: INTEGER NOT NULL"""


def _link(start: str, name: str, end: str, condition: str) -> str:
    """The condition for a relationship that we write at most once between two nodes.

    `condition` speaks of it as `ourLink`, and of its ends as `ourStart` and `ourEnd`. Of several
    that meet it, ours is the one with the fewest properties, and then the oldest.
    """
    return f"""EXISTS {{
  MATCH ({start})-[@]->({end})
  WHERE @ = head(COLLECT {{
    MATCH (ourStart)-[ourLink:{name}]->(ourEnd)
    WHERE {condition}
    RETURN ourLink
    ORDER BY size([ourKey IN keys(ourLink) WHERE ourKey <> '{MARK}']),
      ourLink.since, elementId(ourLink)
  }})
}}"""


def _from_actor(name: str, label: str, node: str, condition: str) -> str:
    both = f"{node.replace('@', 'ourEnd')} AND {condition}"
    return _link("ourStart:Actor", name, f"ourEnd:{label}", both)


# A merge is dated at the end of its community, and a split at the birth. The ends are checked
# without subqueries, with which Neo4j takes many seconds to plan a query about lineage.
_LINEAGE = f"""@.at IS :: ZONED DATETIME NOT NULL
AND all(ourEnd IN [startNode(@), endNode(@)] WHERE ourEnd:Community
  AND ourEnd.id IS :: INTEGER NOT NULL AND ourEnd.active IS :: BOOLEAN NOT NULL)
AND (
  (
    endNode(@).coreSize IS :: INTEGER NOT NULL AND @.at = CASE
      WHEN type(@) ENDS WITH 'MERGED_INTO' THEN startNode(@).endedAt ELSE startNode(@).bornAt
    END
  )
  OR {_IS_UNSCORED}
)"""

_IS_BARE = f"all(ourKey IN keys(ourLink) WHERE ourKey = '{MARK}')"
_HAS_ROLE = "ourLink.role IN ['core', 'periphery'] AND ourLink.since IS :: ZONED DATETIME NOT NULL"
_HAS_SCORES = """ourLink.isOutlier IS :: BOOLEAN NOT NULL
AND ourLink.communityRole IN ['core', 'periphery', 'none']"""
# Without an object, the id of an anomaly ends in the list of its actors, as Python spells it.
_IS_NAMED_IN_ANOMALY = """(
  ourEnd.object IS NOT NULL OR NOT toString(ourStart.id) =~ '[A-Za-z0-9 _.:+-]*'
  OR ourEnd.id CONTAINS "'" + toString(ourStart.id) + "'"
  OR toString(ourStart.id) IN split(replace(last(split(ourEnd.id, '[')), ']', ''), ', ')
)"""
# A circle lies among its ego's contacts, which matters only if it has more links than members.
_FITS_IN_CIRCLE = """(
  COUNT { (ourEnd)<-[:IN_CIRCLE]-() } <= ourEnd.size OR ourStart.id = ourEnd.ego
  OR EXISTS { MATCH (ourStart)-[:INTERACTED]-(ourEgo:Actor) WHERE ourEgo.id = ourEnd.ego }
)"""
_HAS_ACTIVENESS = "ourLink.activeness IS NOT NULL AND ourLink.activities IS NOT NULL"

_SHAPES = {
    "Community": _COMMUNITY,
    "Window": _WINDOW,
    "Anomaly": _ANOMALY,
    "Circle": _CIRCLE,
    "ActiveGroup": _ACTIVE_GROUP,
    "MEMBER_OF": _from_actor("MEMBER_OF", "Community", "@.id IN ourStart.communityIds", _HAS_ROLE),
    "MERGED_INTO": _LINEAGE,
    "SPLIT_FROM": _LINEAGE,
    "SCORED": _from_actor("SCORED", "Window", _WINDOW, _HAS_SCORES),
    "INVOLVED_IN": _from_actor(
        "INVOLVED_IN", "Anomaly", _ANOMALY, f"{_IS_BARE} AND {_IS_NAMED_IN_ANOMALY}"
    ),
    "IN_CIRCLE": _from_actor("IN_CIRCLE", "Circle", _CIRCLE, f"{_IS_BARE} AND {_FITS_IN_CIRCLE}"),
    "ACTIVE_IN": _from_actor("ACTIVE_IN", "ActiveGroup", _ACTIVE_GROUP, _HAS_ACTIVENESS),
}


def by_shape(query: str, prefix_literal: str) -> str:
    """Rewrite a query so that it finds our results by their shape and not by the mark.

    Args:
        query: Cypher that only matches results, under the default names.
        prefix_literal: The model's prefix, as a Cypher string.

    Returns:
        The query with a condition inside each pattern that had the mark. A path of variable length
        cannot hold one, and only loses the mark.
    """

    def swap(match: re.Match[str]) -> str:
        others = match["others"].strip()
        properties = f" {{{others}}}" if others else ""
        if match["hops"]:
            head = f"{match['bracket']}{match['variable']}:{match['names']}{match['hops']}"
            return head + properties
        variable = match["variable"] or f"result{match.start()}"
        condition = " OR ".join(dict.fromkeys(map(_condition, match["names"].split("|"))))
        condition = condition.replace("@", variable).replace("$prefix", prefix_literal)
        return f"{match['bracket']}{variable}:{match['names']}{properties} WHERE {condition}"

    return _MARKED_PATTERN.sub(swap, query)


def _condition(name: str) -> str:
    """Nothing has our shape by right unless the model has run, or the method has written."""
    has_written = "ourModel.settings IS NOT NULL"
    for feature, names in FEATURES.items():
        if name in (*names.labels, *names.types):
            has_written = f"'{feature}' IN ourModel.features"
    model = f"MATCH (ourModel:CotilesModel {{prefix: $prefix}}) WHERE {has_written}"
    return f"({_SHAPES[name]} AND EXISTS {{ {model} }})"
