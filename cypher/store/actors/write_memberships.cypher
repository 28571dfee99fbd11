// A row is an id, and then the membership properties in the order of names.py.
MATCH (model:CotilesModel {prefix: $prefix})
WITH [key IN coalesce(model.featureProperties, []) WHERE key IN $risk] AS forecast,
     datetime.fromEpoch($at[0], $at[1]) AS now
UNWIND $rows AS row
MATCH (actor:Actor {id: row[0]})
USING INDEX SEEK actor:Actor(id)
// Neo4j locks the ends of a new relationship in this order too, so applications seldom deadlock.
WITH forecast, now, row, actor ORDER BY actor
FOREACH (key IN CASE WHEN actor.communityIds <> row[1] THEN forecast ELSE [] END | REMOVE actor[key])
SET actor.communityIds = row[1], actor.coreCommunityIds = row[2], actor.communityId = row[3],
    actor.communityRole = row[4], actor.scoredAt = now
