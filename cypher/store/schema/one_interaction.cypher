// What the ends of one mapped relationship look like.
MATCH (source)-[:INTERACTED]->(target)
RETURN labels(source) AS sourceLabels, labels(target) AS targetLabels, keys(source) AS sourceKeys
LIMIT 1
