// Ids to compare with one that no actor has: those that begin alike or contain it.
MATCH (actor:Actor)
WITH toStringOrNull(actor.id) AS id
WHERE toLower(id) STARTS WITH left($text, 2) OR toLower(id) CONTAINS $text
RETURN id LIMIT 5000
