// One community, living or ended.
//
// :param community => ?
MATCH (community:Community {cotiles: true, id: $community})
RETURN community.id AS id, community.name AS name, community.size AS size,
       community.coreSize AS coreSize, community.labels AS labels, community.active AS active,
       community.bornAt AS bornAt, community.endedAt AS endedAt,
       community.strength AS strength, community.strengthLevel AS strengthLevel
