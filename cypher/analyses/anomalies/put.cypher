// Writes these anomalies in place, so that it is safe to repeat and an application's links stay.
CALL () {
  MATCH (old:Anomaly {cotiles: true})<-[link:INVOLVED_IN {cotiles: true}]-()
  WHERE old.id IN $ids
  DELETE link
}
UNWIND $rows AS row
MERGE (anomaly:Anomaly {cotiles: true, id: row.properties.id})
SET anomaly += row.properties,
    anomaly.timestamp = datetime({epochSeconds: 0}) + duration({microseconds: row.micros})
WITH anomaly, row
UNWIND row.actors AS actor
MATCH (a:Actor {id: actor})
CREATE (a)-[:INVOLVED_IN {cotiles: true}]->(anomaly)
