// A graph's format is the number of migrations that it has had.
MERGE (model:CotilesModel {prefix: $prefix})
ON CREATE SET model.mapping = $mapping, model.generation = $generation
SET model.migrations = $checksums, model.format = size($checksums)
