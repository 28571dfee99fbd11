UNWIND $rows AS element
MATCH ()-[r:INTERACTED]->() WHERE elementId(r) = element AND r.cotilesLoad IN $numbers
DELETE r
