// Takes from the actors the names that a file gave them.
MATCH (actor:Actor)
WHERE actor.cotilesName IS NOT NULL
WITH actor LIMIT $limit
WITH actor ORDER BY actor
REMOVE actor.cotilesName
RETURN count(*) AS done
