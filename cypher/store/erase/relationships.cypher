// Run for each of our types in the place of this one.
MATCH ()-[link:SCORED {cotiles: true}]->()
WITH link LIMIT $limit
DELETE link
RETURN count(*) AS done
