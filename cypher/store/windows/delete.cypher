MATCH (window:Window {cotiles: true})
WHERE window.index >= $first
WITH window LIMIT $limit
CALL (window) {
  MATCH (window)-[link:SCORED {cotiles: true}]-()
  DELETE link
}
// The node stays if the application has given it a label, a property or a relationship.
REMOVE window:Window
FOREACH (key IN $keys | REMOVE window[key])
WITH window, size(labels(window)) + size(keys(window)) + COUNT { (window)--() } AS additions
FOREACH (_ IN CASE additions WHEN 0 THEN [1] ELSE [] END | DELETE window)
RETURN count(*) AS done
