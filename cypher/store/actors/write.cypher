// A row is an id and three lists in the order of names.py: the memberships, the scores and the
// ranking. A list that is null is left as it is. A time is seconds and nanoseconds.
// The names of a feature that the model has not claimed are the application's.
MATCH (model:CotilesModel {prefix: $prefix})
WITH coalesce(model.features, []) AS ours,
     [key IN coalesce(model.featureProperties, []) WHERE key IN $risk] AS forecast,
     datetime.fromEpoch($at[0], $at[1]) AS now
UNWIND $rows AS row
MATCH (actor:Actor {id: row[0]})
USING INDEX SEEK actor:Actor(id)
// Neo4j locks the ends of a new relationship in this order too, so applications seldom deadlock.
WITH ours, forecast, now, row, actor ORDER BY actor
SET actor.scoredAt = now
FOREACH (held IN CASE WHEN row[1] IS NULL THEN [] ELSE [row[1]] END |
  FOREACH (key IN CASE WHEN actor.communityIds <> held[0] THEN forecast ELSE [] END | REMOVE actor[key])
  SET actor.communityIds = held[0], actor.coreCommunityIds = held[1], actor.communityId = held[2],
      actor.communityRole = held[3])
FOREACH (score IN CASE WHEN row[2] IS NULL THEN [] ELSE [row[2]] END |
  SET actor.outlierScore = score[0], actor.communityFocus = score[1], actor.labelSetMatch = score[2],
      actor.isOutlier = score[3], actor.misfitScore = score[4], actor.outlierReason = score[5],
      actor.topLabels = score[6], actor.liveDegree = score[7])
FOREACH (rank IN CASE
    WHEN NOT 'attention' IN ours THEN []
    WHEN row[3] IS NOT NULL THEN [row[3]]
    WHEN row[2] IS NOT NULL AND actor.attentionScore IS NULL THEN [$unranked]
    ELSE []
  END |
  SET actor.changeScore = rank[0], actor.attentionScore = rank[1], actor.attentionReason = rank[2],
      actor.needsAttention = rank[3],
      actor.attentionSince = CASE WHEN rank[4] IS NOT NULL THEN datetime.fromEpoch(rank[4][0], rank[4][1]) END)
FOREACH (rank IN CASE WHEN 'lastSeen' IN ours AND row[3] IS NOT NULL THEN [row[3]] ELSE [] END |
  SET actor.lastSeenAt = CASE WHEN rank[5] IS NOT NULL THEN datetime.fromEpoch(rank[5][0], rank[5][1]) END)
