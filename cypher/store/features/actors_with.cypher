MATCH (actor:Actor)
WHERE any(key IN $keys WHERE actor[key] IS NOT NULL)
RETURN actor.id AS id
