// Records a new load. The counter outlives the records, so that no number is used twice.
MERGE (counter:CotilesLoadCounter)
SET counter.last = coalesce(counter.last, 0) + 1, counter.unfinished = $signature
CREATE (record:CotilesLoad {number: counter.last, startedAt: datetime(), finished: false})
SET record += $values
RETURN record.number AS number, elementId(record) AS element
