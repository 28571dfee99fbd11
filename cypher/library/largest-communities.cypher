// The living communities, the largest first.
//
// :param limit => 20
MATCH (community:Community {cotiles: true, active: true})
RETURN community.id AS id, community.name AS name, community.size AS size,
       community.coreSize AS coreSize, community.labels AS labels, community.bornAt AS bornAt,
       community.strength AS strength, community.strengthLevel AS strengthLevel
ORDER BY size DESC, id
LIMIT $limit
