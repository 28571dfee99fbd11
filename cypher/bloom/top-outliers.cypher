// The 25 actors that fit in least, with their communities.
MATCH (actor:Actor)
WHERE actor.misfitScore IS NOT NULL
WITH actor ORDER BY actor.misfitScore DESC LIMIT 25
OPTIONAL MATCH path = (actor)-[:MEMBER_OF {cotiles: true}]->(:Community {cotiles: true})
RETURN actor, path
