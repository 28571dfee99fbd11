// $rows has [element id, source, target]. Neo4j reuses element ids, so the ends are checked again.
UNWIND $rows AS row
MATCH ()-[r:INTERACTED]->() WHERE elementId(r) = row[0]
CALL (r, row) {
  WITH r, row, startNode(r) AS source, endNode(r) AS target
  WHERE (source:Actor) AND (target:Actor) AND r.cotilesLoad IS NULL
    AND [source.id, target.id] = row[1..]
  SET r.cotilesLoad = $number
}
