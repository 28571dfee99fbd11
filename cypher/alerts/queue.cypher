// The actors in the queue, the most pressing first. Times are in microseconds.
MATCH (actor:Actor)
WHERE actor.communityRole IN ['core', 'periphery', 'none'] AND actor.needsAttention = true
WITH actor, actor.attentionSince AS since
WHERE since IS :: ZONED DATETIME NOT NULL
RETURN actor.id AS id, since.epochSeconds * 1000000 + since.microsecond AS since
ORDER BY actor.attentionScore DESC, toString(id)
