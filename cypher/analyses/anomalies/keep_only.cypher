MATCH (stale:Anomaly {cotiles: true}) WHERE NOT stale.id IN $ids
CALL (stale) {
  MATCH (stale)-[link:INVOLVED_IN {cotiles: true}]-()
  DELETE link
}
// The node stays if the application has given it a label, a property or a relationship.
REMOVE stale:Anomaly
FOREACH (key IN $keys | REMOVE stale[key])
WITH stale, size(labels(stale)) + size(keys(stale)) + COUNT { (stale)--() } AS additions
FOREACH (_ IN CASE additions WHEN 0 THEN [1] ELSE [] END | DELETE stale)
