// The members of one community as a kept window closed, by default the last in which it lived.
// A window that the first release wrote knows only those whose primary community it was.
//
// :param community => ?
// :param window => null
// :param limit => 100
MATCH (community:Community {cotiles: true, id: $community})
MATCH (window:Window {cotiles: true})
WHERE window.index >= 0 AND window.index = coalesce($window, window.index)
  AND (community.endedAt IS NULL OR window.end <= community.endedAt)
WITH window ORDER BY window.index DESC LIMIT 1
MATCH (window)<-[then:SCORED {cotiles: true}]-(actor:Actor)
WHERE $community IN coalesce(then.communityIds, [then.communityId])
RETURN window.index AS window, actor.id AS id,
       CASE WHEN then.coreCommunityIds IS NULL THEN then.communityRole
            WHEN $community IN then.coreCommunityIds THEN 'core' ELSE 'periphery' END AS role,
       then.communityId = $community AS isPrimary, then.misfitScore AS misfitScore
ORDER BY role, misfitScore, toString(id)
LIMIT $limit
