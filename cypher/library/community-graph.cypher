// A picture: one community, its members, the core first, and the other cores that they are in.
//
// :param community => ?
// :param limit => 150
MATCH inside = (community:Community {cotiles: true, id: $community})
      <-[membership:MEMBER_OF {cotiles: true}]-(actor:Actor)
WITH community, inside, actor
ORDER BY membership.role, actor.liveDegree DESC, toString(actor.id) LIMIT $limit
OPTIONAL MATCH elsewhere = (actor)-[:MEMBER_OF {cotiles: true, role: 'core'}]->
                           (other:Community {cotiles: true})
WHERE other <> community
RETURN inside, elsewhere
