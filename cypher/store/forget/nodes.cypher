// The nodes of one actor. The second test keeps Customer:007 from finding Customer:7.
MATCH (actor:Actor {id: $id})
WITH actor WHERE actor.id = $id
RETURN collect(elementId(actor)) AS nodes
