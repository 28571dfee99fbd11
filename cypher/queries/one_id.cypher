// One actor's id, to tell whether ids are numbers or text.
MATCH (actor:Actor)
WHERE actor.id IS NOT NULL
RETURN actor.id AS id LIMIT 1
