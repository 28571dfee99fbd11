// Every actor with a verdict, however it is spelled. The property is the user's, so it has no index
// of ours, which could reject a value.
MATCH (actor:Actor)
WHERE actor.verdict IS NOT NULL AND actor.id IS :: STRING NOT NULL | INTEGER NOT NULL
RETURN actor.id AS id,
       coalesce(toStringOrNull(actor.verdict), valueType(actor.verdict)) AS verdict,
       toStringOrNull(actor.verdictNote) AS note,
       CASE WHEN actor.verdictAt IS :: ZONED DATETIME NOT NULL
         THEN [actor.verdictAt.epochSeconds, actor.verdictAt.microsecond]
       END AS at,
       actor.verdictAt IS NULL AS isUndated
