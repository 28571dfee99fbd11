// A picture: one actor, its latest live interactions, and its contacts' primary communities.
//
// :param actor => ?
// :param limit => 100
// :param prefix => ""
MATCH (model:CotilesModel {prefix: $prefix})
MATCH talk = (:Actor {id: $actor})-[interaction:INTERACTED]-(contact:Actor)
WITH model, talk, contact, interaction.timestamp AS time
WHERE model.liveAfter IS NULL OR time > model.liveAfter
WITH talk, contact ORDER BY time DESC LIMIT $limit
OPTIONAL MATCH home = (contact)-[:MEMBER_OF {cotiles: true}]->(community:Community {cotiles: true})
WHERE community.id = contact.communityId
RETURN talk, home
