// The members most likely to be in no community one window from now.
// It is empty until `cotiles forecast` has written dropoutRisk.
//
// :param limit => 20
// :param prefix => ""
MATCH (model:CotilesModel {prefix: $prefix})
WHERE 'forecast' IN model.features
MATCH (actor:Actor)
WHERE actor.dropoutRisk IS NOT NULL
WITH actor ORDER BY actor.dropoutRisk DESC, toString(actor.id) LIMIT $limit
OPTIONAL MATCH (community:Community {cotiles: true, id: actor.communityId})
RETURN actor.id AS id, actor.dropoutRisk AS dropoutRisk, actor.communityRole AS communityRole,
       actor.communityId AS communityId, community.name AS community
ORDER BY dropoutRisk DESC, toString(id)
