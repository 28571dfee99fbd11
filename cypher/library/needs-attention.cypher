// The actors that need attention, the most pressing first, and why.
//
// :param limit => 20
// :param prefix => ""
MATCH (model:CotilesModel {prefix: $prefix})
WHERE 'attention' IN model.features
MATCH (actor:Actor)
WHERE actor.communityRole IN ['core', 'periphery', 'none'] AND actor.needsAttention = true
RETURN actor.id AS id, actor.attentionScore AS attentionScore,
       actor.attentionSince AS attentionSince, actor.attentionReason AS attentionReason
ORDER BY attentionScore DESC, toString(id) LIMIT $limit
