MATCH (record:CotilesIndex)
RETURN record.name AS name, record.target AS target, record.unique AS unique
