// Replaces the answer to one question, which is known by its actor and its topics.
// The job reads its questions first, and the actor may have been forgotten since.
MATCH (:Actor {id: $actor})
WITH count(*) AS nodes WHERE nodes > 0
MERGE (g:ActiveGroup {cotiles: true, actor: $actor, about: $about})
SET g.conditions = $conditions, g.at = $at, g.size = size($members), g.reason = $reason
WITH g
OPTIONAL MATCH (g)<-[old:ACTIVE_IN {cotiles: true}]-()
DELETE old
WITH DISTINCT g
UNWIND $members AS member
MATCH (a:Actor {id: member.actor})
CREATE (a)-[:ACTIVE_IN {cotiles: true, activeness: member.activeness, activities: member.activities}]->(g)
