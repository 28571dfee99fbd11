// A row is an id, and then the scores in the order of names.py. A time is seconds and nanoseconds.
// The names of a feature that the model has not claimed are the application's.
MATCH (model:CotilesModel {prefix: $prefix})
WITH coalesce(model.features, []) AS ours, datetime.fromEpoch($at[0], $at[1]) AS now
UNWIND $rows AS row
MATCH (actor:Actor {id: row[0]})
USING INDEX SEEK actor:Actor(id)
WITH ours, now, row, actor ORDER BY actor
SET actor.outlierScore = row[1], actor.communityFocus = row[2], actor.labelSetMatch = row[3],
    actor.isOutlier = row[4], actor.misfitScore = row[5], actor.outlierReason = row[6],
    actor.topLabels = row[7], actor.liveDegree = row[8], actor.scoredAt = now
FOREACH (_ IN CASE WHEN 'attention' IN ours THEN [1] ELSE [] END |
  SET actor.changeScore = row[9], actor.attentionScore = row[10], actor.attentionReason = row[11],
      actor.needsAttention = row[12],
      actor.attentionSince = CASE WHEN row[13] IS NOT NULL THEN datetime.fromEpoch(row[13][0], row[13][1]) END)
FOREACH (_ IN CASE WHEN 'lastSeen' IN ours THEN [1] ELSE [] END |
  SET actor.lastSeenAt = CASE WHEN row[14] IS NOT NULL THEN datetime.fromEpoch(row[14][0], row[14][1]) END)
