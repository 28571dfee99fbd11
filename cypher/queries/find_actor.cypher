// Those of these ids that an actor has, in the order given.
UNWIND $ids AS id
MATCH (:Actor {id: id})
RETURN id
