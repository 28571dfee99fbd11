// Deletes those of a method's nodes whose property $key is one of $values. Run with that method's
// label in the place of this one.
MATCH (node:Window {cotiles: true})
WHERE node[$key] IN $values
WITH node LIMIT $limit
CALL (node) {
  MATCH (node)<-[link:INVOLVED_IN|IN_CIRCLE|ACTIVE_IN {cotiles: true}]-()
  DELETE link
}
// The node stays if the application has given it a label, a property or a relationship.
REMOVE node:Window
FOREACH (key IN $keys | REMOVE node[key])
WITH node, size(labels(node)) + size(keys(node)) + COUNT { (node)--() } AS additions
FOREACH (_ IN CASE additions WHEN 0 THEN [1] ELSE [] END | DELETE node)
RETURN count(*) AS done
