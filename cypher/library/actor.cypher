// One actor: its communities, its scores and its topics.
//
// :param actor => ?
// :param prefix => ""
WITH EXISTS {
  MATCH (model:CotilesModel {prefix: $prefix}) WHERE 'forecast' IN model.features
} AS hasForecast
MATCH (actor:Actor {id: $actor})
RETURN actor.id AS id, actor.communityRole AS communityRole, actor.communityId AS communityId,
       actor.communityIds AS communityIds, actor.liveDegree AS liveDegree,
       actor.misfitScore AS misfitScore, actor.outlierScore AS outlierScore,
       actor.communityFocus AS communityFocus, actor.labelSetMatch AS labelSetMatch,
       actor.isOutlier AS isOutlier,
       CASE WHEN hasForecast THEN actor.dropoutRisk END AS dropoutRisk,
       actor.topLabels AS topLabels, actor.outlierReason AS outlierReason
