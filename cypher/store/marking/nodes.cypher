// Run for each of our labels in the place of this one. In format 1 the pattern finds our nodes by
// their shape, so they do not have the mark yet.
MATCH (node:Window {cotiles: true})
WHERE node.cotiles IS NULL
WITH node LIMIT $limit
SET node.cotiles = true
RETURN count(*) AS done
