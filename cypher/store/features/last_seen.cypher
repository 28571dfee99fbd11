// Each live actor's lastSeenAt, as seconds and nanoseconds, and whether it has a silenceRisk.
UNWIND ['core', 'periphery', 'none'] AS role
MATCH (actor:Actor)
WHERE actor.communityRole = role
RETURN actor.id AS id, actor.silenceRisk IS NOT NULL AS hasRisk,
       CASE WHEN actor.lastSeenAt IS :: ZONED DATETIME NOT NULL
         THEN [actor.lastSeenAt.epochSeconds, actor.lastSeenAt.nanosecond]
       END AS lastSeenAt
