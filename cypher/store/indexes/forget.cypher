MATCH (record:CotilesIndex {name: $name})
DELETE record
