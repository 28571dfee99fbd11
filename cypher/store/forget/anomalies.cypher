MATCH (anomaly:Anomaly {cotiles: true})
RETURN anomaly.id AS id, anomaly.object AS object, coalesce(anomaly.unlikelyEdges, []) AS edges
