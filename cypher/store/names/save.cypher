// The record is kept only while it holds a name.
MERGE (record:CotilesNames {prefix: $prefix})
SET record += $values
WITH record WHERE coalesce(record.labels, []) = [] AND coalesce(record.waitingIds, []) = []
DELETE record
