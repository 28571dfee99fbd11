MERGE (node:CotilesVocabulary)
ON CREATE SET node.recorded = true
SET node.vocabulary = $vocabulary
