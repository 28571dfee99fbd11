MATCH (record:CotilesLoad) WHERE elementId(record) = $element
SET record.finished = true
WITH record
MATCH (counter:CotilesLoadCounter)
REMOVE counter.unfinished
