// Some relationships of one type, with their ends. Long texts and lists are cut short.
MATCH (source)-[r:INTERACTED]->(target)
WITH source, r, target LIMIT $limit
RETURN elementId(source) AS source, elementId(target) AS target,
  [key IN keys(r) | [key, CASE
    WHEN r[key] IS :: STRING THEN left(r[key], 200)
    WHEN r[key] IS :: LIST<ANY> THEN r[key][..20]
    ELSE r[key]
  END]] AS properties
