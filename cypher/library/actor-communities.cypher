// The communities of one actor, the primary one first.
//
// :param actor => ?
MATCH (actor:Actor {id: $actor})-[membership:MEMBER_OF {cotiles: true}]->
      (community:Community {cotiles: true})
RETURN community.id AS id, community.name AS name, membership.role AS role,
       membership.since AS since, community.id = actor.communityId AS isPrimary
ORDER BY isPrimary DESC, role, id
