// Every actor with a live edge, and its properties in the order of $keys.
MATCH (actor:Actor)
WHERE actor.communityRole <> 'inactive'
RETURN actor.id AS id, [key IN $keys | actor[key]] AS values
ORDER BY toString(id)
