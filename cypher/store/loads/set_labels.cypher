// After --replace, these loads' interactions have their labels from another column.
MATCH (record:CotilesLoad) WHERE record.number IN $numbers
SET record.labels = $labels, record.fromText = record.fromText OR $fromText
