// The members of one community: the core, then the periphery, each with the best fitting first.
// One that has ended lists those of the last window in which it lived, while that window is kept.
//
// :param community => ?
// :param limit => 100
MATCH (community:Community {cotiles: true, id: $community})
CALL (community) {
  MATCH (community)<-[membership:MEMBER_OF {cotiles: true}]-(actor:Actor)
  RETURN actor.id AS id, membership.role AS role, membership.since AS since,
         actor.misfitScore AS misfitScore, actor.topLabels AS topLabels
  UNION ALL
  MATCH (window:Window {cotiles: true})
  WHERE window.index >= 0 AND window.end <= community.endedAt
  WITH window ORDER BY window.index DESC LIMIT 1
  MATCH (window)<-[then:SCORED {cotiles: true}]-(actor:Actor)
  WHERE $community IN coalesce(then.communityIds, [then.communityId])
  RETURN actor.id AS id,
         CASE WHEN then.coreCommunityIds IS NULL THEN then.communityRole
              WHEN $community IN then.coreCommunityIds THEN 'core' ELSE 'periphery' END AS role,
         null AS since, then.misfitScore AS misfitScore, null AS topLabels
}
RETURN id, role, since, misfitScore, topLabels
ORDER BY role, misfitScore, toString(id)
LIMIT $limit
