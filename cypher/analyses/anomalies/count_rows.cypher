// How many interactions these objects have, at any time.
MATCH ()-[r:INTERACTED]->()
WHERE trim(toStringOrNull(r[$key])) IN $objects
RETURN count(r) AS rows
