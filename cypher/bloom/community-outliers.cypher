// The 15 members of one community that fit in least, with all their communities.
MATCH (:Community {cotiles: true, id: $community})<-[:MEMBER_OF {cotiles: true}]-(actor:Actor)
WHERE actor.misfitScore IS NOT NULL
WITH actor ORDER BY actor.misfitScore DESC LIMIT 15
MATCH path = (actor)-[:MEMBER_OF {cotiles: true}]->(:Community {cotiles: true})
RETURN path
