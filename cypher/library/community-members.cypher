// The members of one community: the core, then the periphery, each with the best fitting first.
//
// :param community => ?
// :param limit => 100
MATCH (:Community {cotiles: true, id: $community})
      <-[membership:MEMBER_OF {cotiles: true}]-(actor:Actor)
RETURN actor.id AS id, membership.role AS role, membership.since AS since,
       actor.misfitScore AS misfitScore, actor.topLabels AS topLabels
ORDER BY role, misfitScore, toString(id)
LIMIT $limit
