// The event behind each of one actor's derived interactions in a span of time.
MATCH (actor:Actor {id: $actor})-[link:DERIVED_INTERACTION {cotiles: true}]-()
WHERE link.timestamp >= $low AND link.timestamp < $high
WITH DISTINCT link
MATCH (source:Actor)-[link]->(target:Actor)
RETURN source.id AS source, target.id AS target,
    link.timestamp.epochSeconds * 1000000 + link.timestamp.microsecond AS time,
    coalesce(link.labels, []) AS labels, link.amount AS amount,
    link.event + coalesce(' ' + toStringOrNull(link.eventId), '') AS event
ORDER BY event
