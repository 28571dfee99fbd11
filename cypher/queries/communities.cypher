// The list of `cotiles communities`. A label that is null lets every community through.
MATCH (community:Community {cotiles: true})
WHERE (community.active OR $ended) AND ($label IS NULL OR $label IN community.labels)
RETURN community.id AS id, community.name AS name, community.size AS size,
       community.coreSize AS coreSize, community.labels AS labels, community.active AS active,
       community.bornAt AS bornAt, community.endedAt AS endedAt,
       community.strength AS strength, community.strengthLevel AS strengthLevel
ORDER BY size DESC, endedAt DESC, id
LIMIT $limit
