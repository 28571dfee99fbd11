// Run for each of our labels in the place of this one.
MATCH (node:Window {cotiles: true})
RETURN count(node) AS count
