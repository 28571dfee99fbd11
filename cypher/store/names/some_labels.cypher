// The labels of some interactions, by which their column is recognised in a file of names.
MATCH ()-[interaction:INTERACTED]->()
WITH interaction.labels AS labels WHERE labels IS NOT NULL AND labels <> []
WITH labels LIMIT 200000
UNWIND labels AS label
RETURN collect(DISTINCT label) AS labels
