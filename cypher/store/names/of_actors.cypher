// The id and the name of each of these actors that has a name.
UNWIND $ids AS id
MATCH (actor:Actor {id: id})
WITH id, actor.name AS name WHERE name IS NOT NULL
RETURN collect([id, name]) AS names
