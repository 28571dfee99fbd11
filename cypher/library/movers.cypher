// The actors who have gained, changed or lost their primary community over at least a whole window.
// The last window may have closed a moment ago, so this compares with the one before, if it is kept.
//
// :param limit => 50
MATCH (window:Window {cotiles: true})
WITH window ORDER BY window.index DESC LIMIT 2
WITH window WHERE EXISTS { (window)<-[:SCORED {cotiles: true}]-() }
WITH min(window.index) AS earlier
MATCH (actor:Actor)
WHERE earlier IS NOT NULL
WITH actor, head(COLLECT {
  MATCH (actor)-[then:SCORED {cotiles: true}]->(window:Window {cotiles: true})
  WHERE window.index = earlier
  RETURN then
}) AS then
WHERE coalesce(actor.communityId, 0) <> coalesce(then.communityId, 0)
RETURN actor.id AS id, then.communityId AS communityIdBefore,
       coalesce(then.communityRole, 'inactive') AS roleBefore,
       actor.communityId AS communityId, actor.communityRole AS role
ORDER BY communityIdBefore IS NULL, roleBefore, toString(id)
LIMIT $limit
