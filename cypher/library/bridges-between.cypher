// The actors in both of two communities: first those in both cores.
//
// :param community => ?
// :param other => ?
// :param limit => 20
MATCH (:Community {cotiles: true, id: $community})<-[here:MEMBER_OF {cotiles: true}]-(actor:Actor),
      (actor)-[there:MEMBER_OF {cotiles: true}]->(:Community {cotiles: true, id: $other})
RETURN actor.id AS id, here.role AS role, there.role AS otherRole, actor.topLabels AS topLabels
ORDER BY size([each IN [role, otherRole] WHERE each = 'core']) DESC, toString(id)
LIMIT $limit
