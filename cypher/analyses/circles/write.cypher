// Replaces the circles of one ego.
MATCH (old:Circle {cotiles: true, ego: $ego})
CALL (old) {
  MATCH (old)-[link:IN_CIRCLE {cotiles: true}]-()
  DELETE link
}
// The node stays if the application has given it a label, a property or a relationship.
REMOVE old:Circle
REMOVE old.cotiles, old.ego, old.index, old.at, old.size,
       old.normality, old.focus, old.focusWeights
WITH old, size(labels(old)) + size(keys(old)) + COUNT { (old)--() } AS additions
FOREACH (_ IN CASE additions WHEN 0 THEN [1] ELSE [] END | DELETE old)
WITH count(*) AS cleared
UNWIND $circles AS row
CREATE (c:Circle {
  cotiles: true,
  ego: $ego, index: row.circle, at: $at, size: row.size,
  normality: row.normality, focus: row.focus, focusWeights: row.focusWeights
})
WITH c, row
UNWIND row.members AS id
MATCH (a:Actor {id: id})
CREATE (a)-[:IN_CIRCLE {cotiles: true}]->(c)
