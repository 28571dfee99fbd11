// The id of every actor, with the name that a file gave it, if any.
MATCH (actor:Actor)
RETURN collect([actor.id, actor.cotilesName]) AS names
