// Those of these ids that an actor has.
UNWIND $ids AS id
MATCH (actor:Actor {id: id})
USING INDEX SEEK actor:Actor(id)
WITH id, actor WHERE actor.id = id
RETURN collect(DISTINCT id) AS ids
