// The user asked for this node to go, with any relationship that it has gained meanwhile.
MATCH (actor:Actor {id: $id})
WITH actor WHERE actor.id = $id
DETACH DELETE actor
