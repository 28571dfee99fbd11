// What can name an actor in each anomaly. Values that someone gave another type are left out.
MATCH (anomaly:Anomaly {cotiles: true})
WHERE anomaly.id IS :: STRING NOT NULL
RETURN anomaly.id AS id, toStringOrNull(anomaly.object) AS object,
    [edge IN coalesce(anomaly.unlikelyEdges, []) WHERE edge IS :: STRING] AS edges
