// What one page of actors has now, in the order of names.py, to be compared with the model.
// The names of a feature that the model has not claimed are the application's.
WITH COLLECT {
  MATCH (model:CotilesModel {prefix: $prefix})
  UNWIND model.features AS feature
  RETURN feature
} AS ours
UNWIND $ids AS id
MATCH (actor:Actor {id: id})
USING INDEX SEEK actor:Actor(id)
RETURN collect([
  actor.id,
  [actor.communityIds, actor.coreCommunityIds, actor.communityId, actor.communityRole],
  COLLECT {
    MATCH (actor)-[link:MEMBER_OF {cotiles: true}]->(community)
    RETURN [community.id, link.role, CASE
      WHEN link.since IS :: ZONED DATETIME THEN [link.since.epochSeconds, link.since.nanosecond]
    END]
    ORDER BY community.id
  },
  [
    actor.outlierScore, actor.communityFocus, actor.labelSetMatch, actor.isOutlier,
    actor.misfitScore, actor.outlierReason, actor.topLabels, actor.liveDegree
  ] + CASE WHEN 'attention' IN ours THEN [
    actor.changeScore, actor.attentionScore, actor.attentionReason, actor.needsAttention,
    CASE WHEN actor.attentionSince IS :: ZONED DATETIME NOT NULL
      THEN [actor.attentionSince.epochSeconds, actor.attentionSince.nanosecond]
      ELSE actor.attentionSince
    END
  ] ELSE [null, null, null, null, null] END + [
    CASE WHEN 'lastSeen' IN ours AND actor.lastSeenAt IS :: ZONED DATETIME NOT NULL
      THEN [actor.lastSeenAt.epochSeconds, actor.lastSeenAt.nanosecond]
    END
  ],
  actor.scoredAt IS NOT NULL,
  actor.scoredAt IS :: ZONED DATETIME NOT NULL
]) AS actors
