// An actor with no live edge keeps no score and no membership, the other methods' included.
// Its MEMBER_OF relationships are deleted afterwards, by link.cypher.
MATCH (model:CotilesModel {prefix: $prefix})
WITH coalesce(model.featureProperties, []) AS others,
     CASE WHEN $at IS NOT NULL THEN datetime.fromEpoch($at[0], $at[1]) END AS now
UNWIND $rows AS id
MATCH (actor:Actor {id: id})
USING INDEX SEEK actor:Actor(id)
WITH others, now, actor ORDER BY actor
WITH others, now, actor,
     EXISTS { (actor)-[:MEMBER_OF {cotiles: true}]->() }
     OR (actor.coreCommunityIds IS :: LIST<INTEGER> NOT NULL
       AND (actor.communityRole IN ['core', 'periphery', 'none', 'inactive']
         OR actor.scoredAt IS :: ZONED DATETIME NOT NULL)) AS wasWritten
// On an actor that we never wrote to, any value under these names is the application's.
WHERE wasWritten
   OR coalesce(actor.communityRole, actor.communityIds, actor.coreCommunityIds, actor.scoredAt) IS NULL
WITH others, now, actor, wasWritten AND coalesce(actor.communityRole <> 'inactive', true) AS wasActive
SET actor.communityRole = 'inactive', actor.communityIds = [], actor.coreCommunityIds = [],
    actor.scoredAt = now
FOREACH (_ IN CASE WHEN wasActive THEN [1] ELSE [] END |
  REMOVE actor.communityId, actor.outlierScore, actor.communityFocus, actor.labelSetMatch,
         actor.isOutlier, actor.misfitScore, actor.outlierReason, actor.topLabels, actor.liveDegree
  FOREACH (key IN others | REMOVE actor[key]))
