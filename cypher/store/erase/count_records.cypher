// What model.cypher would delete, apart from leases.
WITH COUNT { (:CotilesModel) } = 1 AS isLast
MATCH (node:CotilesModel|CotilesCheckpoint|CotilesRun|CotilesNames|CotilesOutbox|CotilesVocabulary)
WHERE CASE WHEN node:CotilesVocabulary THEN isLast ELSE node.prefix = $prefix END
RETURN head(labels(node)) AS name, count(*) AS count ORDER BY name
