MATCH (record:CotilesLoad) WHERE record.number IN $numbers
DELETE record
