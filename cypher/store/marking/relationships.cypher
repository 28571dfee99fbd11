// As nodes.cypher, for each of our types in the place of this one.
MATCH ()-[link:SCORED {cotiles: true}]->()
WHERE link.cotiles IS NULL
WITH link LIMIT $limit
SET link.cotiles = true
RETURN count(*) AS done
