// Says that we made this index or constraint. Every model shares the record, as it shares the index.
MERGE (record:CotilesIndex {name: $name})
SET record.target = $target, record.unique = $unique
