// A picture: the largest communities, each with the 15 best connected actors of its core.
//
// :param limit => 20
MATCH (community:Community {cotiles: true, active: true})
WITH community ORDER BY community.size DESC, community.id LIMIT $limit
CALL (community) {
  MATCH path = (community)<-[:MEMBER_OF {cotiles: true, role: 'core'}]-(actor:Actor)
  RETURN path ORDER BY actor.liveDegree DESC, toString(actor.id) LIMIT 15
}
RETURN path
