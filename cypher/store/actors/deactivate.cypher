// An actor with no live edge keeps no score and no membership, the other methods' included.
MATCH (model:CotilesModel {prefix: $prefix})
WITH coalesce(model.featureProperties, []) AS others,
     CASE WHEN $at IS NOT NULL THEN datetime.fromEpoch($at[0], $at[1]) END AS now
UNWIND $rows AS id
MATCH (actor:Actor {id: id})
USING INDEX SEEK actor:Actor(id)
WITH others, now, actor, actor.communityRole IS NOT NULL AS wasWritten
SET actor.communityRole = 'inactive', actor.communityIds = [], actor.coreCommunityIds = [],
    actor.scoredAt = now
WITH others, actor WHERE wasWritten
REMOVE actor.communityId, actor.outlierScore, actor.communityFocus, actor.labelSetMatch,
       actor.isOutlier, actor.misfitScore, actor.outlierReason, actor.topLabels, actor.liveDegree
FOREACH (key IN others | REMOVE actor[key])
WITH actor
MATCH (actor)-[link:MEMBER_OF {cotiles: true}]->()
DELETE link
