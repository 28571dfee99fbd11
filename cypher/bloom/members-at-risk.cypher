// The 25 members most likely to drop out, once `cotiles forecast` has run.
MATCH (model:CotilesModel {prefix: $prefix})
WHERE 'forecast' IN model.features
MATCH (actor:Actor)
WHERE actor.dropoutRisk IS NOT NULL
WITH actor ORDER BY actor.dropoutRisk DESC LIMIT 25
MATCH path = (actor)-[:MEMBER_OF {cotiles: true}]->(:Community {cotiles: true})
RETURN path
