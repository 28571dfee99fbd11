// The members of one community that fit in least.
//
// :param community => ?
// :param limit => 20
MATCH (:Community {cotiles: true, id: $community})
      <-[membership:MEMBER_OF {cotiles: true}]-(actor:Actor)
WHERE actor.misfitScore IS NOT NULL
RETURN actor.id AS id, membership.role AS role, actor.misfitScore AS misfitScore,
       actor.outlierScore AS outlierScore, actor.outlierReason AS outlierReason
ORDER BY misfitScore DESC, toString(id)
LIMIT $limit
