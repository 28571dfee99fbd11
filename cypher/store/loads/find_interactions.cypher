// No index holds the mark, since it would slow every load. So this reads the whole type.
MATCH ()-[r:INTERACTED]->() WHERE r.cotilesLoad IN $numbers
RETURN elementId(r) AS element LIMIT $limit
