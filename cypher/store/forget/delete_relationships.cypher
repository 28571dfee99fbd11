MATCH (actor:Actor {id: $id})
WITH actor WHERE actor.id = $id
MATCH (actor)-[link]-()
WITH DISTINCT link LIMIT $limit
DELETE link
RETURN count(*) AS done
