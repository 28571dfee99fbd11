// The ranking of `cotiles outliers`. A filter that is null lets everyone through.
// Until a forecast has been written, a dropoutRisk is the application's own property.
WITH EXISTS {
  MATCH (model:CotilesModel {prefix: $prefix}) WHERE 'forecast' IN model.features
} AS hasForecast, EXISTS {
  MATCH (model:CotilesModel {prefix: $prefix}) WHERE 'dropoutReason' IN model.features
} AS hasReasons
MATCH (actor:Actor)
WITH actor, CASE WHEN hasForecast THEN actor.dropoutRisk END AS risk,
     CASE WHEN hasReasons THEN actor.dropoutReason END AS riskReason
WITH actor, risk, riskReason, CASE $by
  WHEN 'misfitScore' THEN actor.misfitScore
  WHEN 'outlierScore' THEN actor.outlierScore
  WHEN 'dropoutRisk' THEN risk
END AS score
WHERE score IS NOT NULL
  AND ($community IS NULL OR $community IN actor.communityIds)
  AND ($label IS NULL OR $label IN actor.topLabels)
  AND ($minDegree IS NULL OR actor.liveDegree >= $minDegree)
  AND ($maxDegree IS NULL OR actor.liveDegree <= $maxDegree)
WITH actor, risk, riskReason ORDER BY score DESC, toString(actor.id) LIMIT $limit
RETURN actor.id AS id, actor.misfitScore AS misfitScore, actor.outlierScore AS outlierScore,
       actor.communityFocus AS communityFocus, actor.labelSetMatch AS labelSetMatch,
       actor.isOutlier AS isOutlier, risk AS dropoutRisk,
       actor.liveDegree AS liveDegree, actor.communityId AS communityId,
       actor.communityRole AS communityRole, actor.communityIds AS communityIds,
       actor.topLabels AS topLabels, actor.outlierReason AS outlierReason,
       riskReason AS dropoutReason
