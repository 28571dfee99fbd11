// These actors, live or not.
// Until a forecast has been written, a dropoutRisk is the application's own property.
WITH EXISTS {
  MATCH (model:CotilesModel {prefix: $prefix}) WHERE 'forecast' IN model.features
} AS hasForecast
UNWIND $ids AS id
MATCH (a:Actor {id: id})
OPTIONAL MATCH (c:Community {cotiles: true, id: a.communityId})
RETURN id, a.communityId AS communityId, c.name AS communityName,
    coalesce(a.communityRole, 'inactive') AS communityRole,
    coalesce(a.communityIds, []) AS communityIds,
    coalesce(a.coreCommunityIds, []) AS coreCommunityIds,
    a.misfitScore AS misfitScore, a.outlierScore AS outlierScore,
    a.communityFocus AS communityFocus, a.labelSetMatch AS labelSetMatch,
    a.isOutlier AS isOutlier, a.outlierReason AS outlierReason,
    coalesce(a.topLabels, []) AS topLabels,
    CASE WHEN hasForecast THEN a.dropoutRisk END AS dropoutRisk
