// Run for each of our labels in the place of this one, once our relationships have gone.
MATCH (node:Window {cotiles: true})
WITH node LIMIT $limit
// The node stays if the application has given it a label, a property or a relationship.
REMOVE node:Window
FOREACH (key IN $keys | REMOVE node[key])
WITH node, size(labels(node)) + size(keys(node)) + COUNT { (node)--() } AS additions
FOREACH (_ IN CASE additions WHEN 0 THEN [1] ELSE [] END | DELETE node)
RETURN count(*) AS done
