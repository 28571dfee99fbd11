// The actors in the cores of the most communities.
//
// :param limit => 20
MATCH (actor:Actor)
WHERE size(actor.coreCommunityIds) > 1
WITH actor
ORDER BY size(actor.coreCommunityIds) DESC, actor.liveDegree DESC, toString(actor.id)
LIMIT $limit
RETURN actor.id AS id, actor.liveDegree AS liveDegree, actor.coreCommunityIds AS coreCommunityIds,
       COLLECT {
         MATCH (actor)-[:MEMBER_OF {cotiles: true, role: 'core'}]->
               (community:Community {cotiles: true})
         RETURN community.name ORDER BY community.id
       } AS communities
