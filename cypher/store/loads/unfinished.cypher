// The latest load, if it was interrupted while it wrote the same sources.
MATCH (counter:CotilesLoadCounter {unfinished: $signature})
CALL (counter) {
  MATCH (record:CotilesLoad {number: counter.last})
  RETURN record
}
RETURN record.number AS number, elementId(record) AS element
