// The ranking of `cotiles outliers`. A filter that is null lets everyone through.
// Until the model has claimed a feature, its properties are the application's own.
WITH COLLECT {
  MATCH (model:CotilesModel {prefix: $prefix})
  UNWIND model.features AS feature
  RETURN feature
} AS ours
MATCH (actor:Actor)
WITH actor, ours, CASE WHEN 'forecast' IN ours THEN actor.dropoutRisk END AS risk,
     'attention' IN ours AND actor.communityRole IN ['core', 'periphery', 'none'] AS isRanked
WITH actor, ours, risk, isRanked, CASE $by
  WHEN 'attentionScore' THEN CASE WHEN isRanked THEN actor.attentionScore END
  WHEN 'changeScore' THEN CASE WHEN isRanked THEN actor.changeScore END
  WHEN 'misfitScore' THEN actor.misfitScore
  WHEN 'outlierScore' THEN actor.outlierScore
  WHEN 'dropoutRisk' THEN risk
END AS score
WHERE score IS NOT NULL
  AND ($community IS NULL OR $community IN actor.communityIds)
  AND ($label IS NULL OR $label IN actor.topLabels)
  AND ($minDegree IS NULL OR actor.liveDegree >= $minDegree)
  AND ($maxDegree IS NULL OR actor.liveDegree <= $maxDegree)
WITH actor, ours, risk, isRanked ORDER BY score DESC, toString(actor.id) LIMIT $limit
RETURN actor.id AS id, actor.misfitScore AS misfitScore, actor.outlierScore AS outlierScore,
       actor.communityFocus AS communityFocus, actor.labelSetMatch AS labelSetMatch,
       actor.isOutlier AS isOutlier, risk AS dropoutRisk,
       actor.liveDegree AS liveDegree, actor.communityId AS communityId,
       actor.communityRole AS communityRole, actor.communityIds AS communityIds,
       actor.topLabels AS topLabels, actor.outlierReason AS outlierReason,
       CASE WHEN 'dropoutReason' IN ours THEN actor.dropoutReason END AS dropoutReason,
       CASE WHEN isRanked THEN actor.attentionScore END AS attentionScore,
       CASE WHEN isRanked THEN actor.attentionReason END AS attentionReason,
       CASE WHEN isRanked THEN actor.needsAttention END AS needsAttention,
       CASE WHEN isRanked THEN actor.attentionSince END AS attentionSince,
       CASE WHEN isRanked THEN actor.changeScore END AS changeScore,
       CASE WHEN 'lastSeen' IN ours THEN actor.lastSeenAt END AS lastSeenAt
