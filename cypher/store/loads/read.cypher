// The loads with these $numbers, or all of them if that is null.
MATCH (record:CotilesLoad) WHERE $numbers IS NULL OR record.number IN $numbers
RETURN properties(record) AS record ORDER BY record.number
