// The actors who have changed their primary community, or lost it, since the last window closed.
//
// :param limit => 50
MATCH (window:Window {cotiles: true})
WITH window ORDER BY window.index DESC LIMIT 1
MATCH (window)<-[then:SCORED {cotiles: true}]-(actor:Actor)
WHERE then.communityId IS NOT NULL
  AND (actor.communityId IS NULL OR actor.communityId <> then.communityId)
RETURN actor.id AS id, then.communityId AS communityIdBefore, then.communityRole AS roleBefore,
       actor.communityId AS communityId, actor.communityRole AS role
ORDER BY roleBefore, toString(id)
LIMIT $limit
