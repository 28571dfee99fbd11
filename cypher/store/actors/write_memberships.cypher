// An actor's membership properties and its MEMBER_OF relationships change together. A link is
// [community, role, since]; with no since, it keeps the one it has or starts with the window.
MATCH (model:CotilesModel {prefix: $prefix})
WITH [key IN coalesce(model.featureProperties, []) WHERE key IN $risk] AS forecast,
     datetime.fromEpoch($at[0], $at[1]) AS now, datetime.fromEpoch($start[0], $start[1]) AS start
UNWIND $rows AS row
MATCH (actor:Actor {id: row.id})
USING INDEX SEEK actor:Actor(id)
WITH forecast, now, start, row, actor, [link IN row.links | link[0]] AS ids
// Neo4j locks the ends of a new relationship in this order too, so applications seldom deadlock.
ORDER BY actor
FOREACH (key IN CASE WHEN actor.communityIds <> ids THEN forecast ELSE [] END | REMOVE actor[key])
SET actor += row.values, actor.scoredAt = now
WITH start, row, actor
CALL (start, row, actor) {
  MATCH (actor)-[old:MEMBER_OF {cotiles: true}]->(community)
  WITH old, community.id AS was, head([link IN row.links WHERE link[0] = community.id]) AS link
  WITH old, was, link, CASE
    WHEN link[2] IS NULL THEN coalesce(old.since, start)
    ELSE datetime.fromEpoch(link[2][0], link[2][1])
  END AS since
  FOREACH (_ IN CASE WHEN link IS NULL OR (link[1] = old.role AND since = old.since) THEN [] ELSE [1] END |
    SET old.role = link[1], old.since = since)
  FOREACH (_ IN CASE WHEN link IS NULL THEN [1] ELSE [] END | DELETE old)
  RETURN collect(was) AS had
}
UNWIND [link IN row.links WHERE NOT link[0] IN had] AS link
MATCH (community:Community {cotiles: true, id: link[0]})
CREATE (actor)-[:MEMBER_OF {
  cotiles: true,
  role: link[1],
  since: CASE WHEN link[2] IS NULL THEN start ELSE datetime.fromEpoch(link[2][0], link[2][1]) END
}]->(community)
