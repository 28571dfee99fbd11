// The relationships of one actor that are not results of ours, by type.
MATCH (actor:Actor {id: $id})
WITH actor WHERE actor.id = $id
MATCH (actor)-[link]-()
WHERE NOT coalesce(link.cotiles = true, false)
RETURN type(link) AS type, count(DISTINCT link) AS count
ORDER BY type
