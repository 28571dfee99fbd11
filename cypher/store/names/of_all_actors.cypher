// The id and the name of each actor that has a name.
MATCH (actor:Actor)
WITH actor, actor.name AS name WHERE name IS NOT NULL
RETURN collect([actor.id, name]) AS names
