// The names of labels, and those of actors that have no node yet. It is null if there are none.
MATCH (record:CotilesNames {prefix: $prefix})
RETURN head(collect(properties(record))) AS record
