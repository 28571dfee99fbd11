// What one page of actors has now, in the order of names.py, to be compared with the model.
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
  ],
  actor.scoredAt IS NOT NULL,
  actor.scoredAt IS :: ZONED DATETIME NOT NULL
]) AS actors
