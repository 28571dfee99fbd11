// The 50 actors in the most cores, and the communities that they join.
MATCH (actor:Actor)
WHERE size(actor.coreCommunityIds) > 1
WITH actor ORDER BY size(actor.coreCommunityIds) DESC, actor.liveDegree DESC LIMIT 50
MATCH path = (actor)-[:MEMBER_OF {cotiles: true, role: 'core'}]->(:Community {cotiles: true})
RETURN path
