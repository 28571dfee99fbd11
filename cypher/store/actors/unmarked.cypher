// Actors that have never been written to. Counting in the index mostly spares looking for them.
MATCH (actor:Actor)
WHERE actor.communityRole IS NOT NULL
WITH count(actor) AS marked
WHERE marked < COUNT { (:Actor) }
MATCH (actor:Actor)
WHERE actor.communityRole IS NULL
RETURN collect(actor.id) AS ids
