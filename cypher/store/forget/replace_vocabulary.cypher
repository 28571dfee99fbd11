UNWIND $rows AS row
MATCH (node:CotilesVocabulary {vocabulary: row.was})
SET node.vocabulary = row.now
