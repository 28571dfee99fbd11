// These actors, live or not.
// Until a forecast has claimed a property, it is the application's own.
WITH COLLECT {
  MATCH (model:CotilesModel {prefix: $prefix})
  UNWIND model.features AS feature
  RETURN feature
} AS ours
UNWIND $ids AS id
MATCH (a:Actor {id: id})
OPTIONAL MATCH (c:Community {cotiles: true, id: a.communityId})
WITH id, a, c, ours,
     CASE WHEN a.communityRole IN ['core', 'periphery', 'none'] THEN ours ELSE [] END AS live,
     toLower(trim(toStringOrNull(a.verdict))) AS verdict
RETURN id, a.name AS name, a.communityId AS communityId, c.name AS communityName,
    coalesce(a.communityRole, 'inactive') AS communityRole,
    coalesce(a.communityIds, []) AS communityIds,
    coalesce(a.coreCommunityIds, []) AS coreCommunityIds,
    a.misfitScore AS misfitScore, a.outlierScore AS outlierScore,
    a.communityFocus AS communityFocus, a.labelSetMatch AS labelSetMatch,
    a.isOutlier AS isOutlier, a.outlierReason AS outlierReason,
    coalesce(a.topLabels, []) AS topLabels,
    CASE WHEN 'forecast' IN ours THEN a.dropoutRisk END AS dropoutRisk,
    CASE WHEN 'dropoutReason' IN live THEN a.dropoutReason END AS dropoutReason,
    CASE WHEN 'silence' IN live THEN a.silenceRisk END AS silenceRisk,
    CASE WHEN 'silence' IN live THEN a.silenceImpact END AS silenceImpact,
    CASE WHEN 'silence' IN live THEN a.silenceReason END AS silenceReason,
    CASE WHEN 'lastSeen' IN live THEN a.lastSeenAt END AS lastSeenAt,
    CASE WHEN 'attention' IN live THEN a.attentionScore END AS attentionScore,
    CASE WHEN 'attention' IN live THEN a.attentionReason END AS attentionReason,
    CASE WHEN 'attention' IN live THEN a.needsAttention END AS needsAttention,
    CASE WHEN 'attention' IN live THEN a.attentionSince END AS attentionSince,
    CASE WHEN 'attention' IN live THEN a.changeScore END AS changeScore,
    CASE WHEN verdict IN ['confirmed', 'dismissed'] THEN verdict END AS verdict,
    CASE WHEN verdict IN ['confirmed', 'dismissed'] THEN toStringOrNull(a.verdictNote) END
      AS verdictNote,
    CASE WHEN a.verdictAt IS :: ZONED DATETIME THEN a.verdictAt END AS verdictAt
