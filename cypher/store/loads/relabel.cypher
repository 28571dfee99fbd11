// $rows has [element id, load, labels, further properties or null].
// Neo4j reuses element ids, so the mark is checked again.
UNWIND $rows AS row
MATCH ()-[r:INTERACTED]->() WHERE elementId(r) = row[0] AND r.cotilesLoad = row[1]
SET r.labels = row[2], r += coalesce(row[3], {})
