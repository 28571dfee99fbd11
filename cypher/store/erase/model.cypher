// A model's own records. With the last model go those that all share, and any abandoned lease.
CALL () {
  MATCH (node:CotilesModel|CotilesCheckpoint|CotilesRun|CotilesNames|CotilesOutbox {prefix: $prefix})
  WHERE NOT (node:CotilesNames AND $keepVocabulary)
  DELETE node
}
WITH EXISTS { (:CotilesModel) } AS othersRemain WHERE NOT othersRemain
MATCH (node:CotilesVocabulary|CotilesLease)
WHERE CASE WHEN node:CotilesLease THEN node.expiresAt < datetime.realtime() ELSE NOT $keepVocabulary END
DELETE node
