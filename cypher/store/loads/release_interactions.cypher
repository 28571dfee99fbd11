UNWIND $rows AS element
MATCH ()-[r:INTERACTED]->() WHERE elementId(r) = element AND r.cotilesLoad IN $numbers
REMOVE r.cotilesLoad
