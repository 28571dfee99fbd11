// Which of these spellings of an id are those of actors.
UNWIND $ids AS id
MATCH (a:Actor {id: id})
RETURN DISTINCT a.id AS id
