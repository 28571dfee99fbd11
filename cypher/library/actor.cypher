// One actor: its communities, its scores and its topics.
//
// :param actor => ?
// :param prefix => ""
WITH COLLECT {
  MATCH (model:CotilesModel {prefix: $prefix})
  UNWIND model.features AS feature
  RETURN feature
} AS ours
MATCH (actor:Actor {id: $actor})
WITH actor, ours, actor.communityRole IN ['core', 'periphery', 'none'] AS isActive
WITH actor, ours, isActive, isActive AND 'attention' IN ours AS isRanked
RETURN actor.id AS id, actor.communityRole AS communityRole, actor.communityId AS communityId,
       actor.communityIds AS communityIds, actor.liveDegree AS liveDegree,
       actor.misfitScore AS misfitScore, actor.outlierScore AS outlierScore,
       actor.communityFocus AS communityFocus, actor.labelSetMatch AS labelSetMatch,
       actor.isOutlier AS isOutlier,
       CASE WHEN 'forecast' IN ours THEN actor.dropoutRisk END AS dropoutRisk,
       actor.topLabels AS topLabels, actor.outlierReason AS outlierReason,
       CASE WHEN isRanked THEN actor.attentionScore END AS attentionScore,
       CASE WHEN isRanked THEN actor.attentionReason END AS attentionReason,
       CASE WHEN isRanked THEN actor.needsAttention END AS needsAttention,
       CASE WHEN isRanked THEN actor.attentionSince END AS attentionSince,
       CASE WHEN isRanked THEN actor.changeScore END AS changeScore,
       CASE WHEN isActive AND 'lastSeen' IN ours THEN actor.lastSeenAt END AS lastSeenAt
