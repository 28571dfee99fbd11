// The next page of ids, from the index. A range matches either text or numbers, as $after is.
MATCH (actor:Actor)
WHERE actor.id > $after
WITH actor.id AS id ORDER BY id LIMIT $limit
RETURN collect(id) AS ids
