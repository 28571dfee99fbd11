// The 25 actors that need attention most, with their communities.
MATCH (model:CotilesModel {prefix: $prefix})
WHERE 'attention' IN model.features
MATCH (actor:Actor)
WHERE actor.needsAttention = true
WITH actor ORDER BY actor.attentionScore DESC LIMIT 25
OPTIONAL MATCH path = (actor)-[:MEMBER_OF {cotiles: true}]->(:Community {cotiles: true})
RETURN actor, path
