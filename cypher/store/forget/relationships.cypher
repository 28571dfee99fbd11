// The relationships of one actor that are not results of ours, by type.
// Derived interactions are ours too, but they count, so $types names the interactions.
MATCH (actor:Actor {id: $id})
WITH actor WHERE actor.id = $id
MATCH (actor)-[link]-()
WHERE type(link) IN $types OR NOT coalesce(link.cotiles = true, false)
RETURN type(link) AS type, count(DISTINCT link) AS count
ORDER BY type
