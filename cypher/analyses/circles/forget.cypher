// Removes the circles of egos that are named in the settings, where every id is text.
MATCH (c:Circle {cotiles: true})
WHERE toString(c.ego) IN $egos
CALL (c) {
  MATCH (c)-[link:IN_CIRCLE {cotiles: true}]-()
  DELETE link
}
// The node stays if the application has given it a label, a property or a relationship.
REMOVE c:Circle
REMOVE c.cotiles, c.ego, c.index, c.at, c.size,
       c.normality, c.focus, c.focusWeights
WITH c, size(labels(c)) + size(keys(c)) + COUNT { (c)--() } AS additions
FOREACH (_ IN CASE additions WHEN 0 THEN [1] ELSE [] END | DELETE c)
