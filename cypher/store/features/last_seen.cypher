// The lastSeenAt of each live actor that has a silenceRisk, as seconds and nanoseconds.
UNWIND ['core', 'periphery', 'none'] AS role
MATCH (actor:Actor)
WHERE actor.communityRole = role AND actor.silenceRisk IS NOT NULL
RETURN actor.id AS id,
       CASE WHEN actor.lastSeenAt IS :: ZONED DATETIME NOT NULL
         THEN [actor.lastSeenAt.epochSeconds, actor.lastSeenAt.nanosecond]
       END AS lastSeenAt
