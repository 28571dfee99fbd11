// The communities that were born, died, merged or split in the last closed window, or since.
//
// :param limit => 50
OPTIONAL MATCH (window:Window {cotiles: true})
WITH max(window.start) AS start
CALL () {
  MATCH (community:Community {cotiles: true})
  OPTIONAL MATCH (community)-[:SPLIT_FROM {cotiles: true}]->(other:Community {cotiles: true})
  RETURN community, other, community.bornAt AS at,
         CASE WHEN other IS NULL THEN 'born' ELSE 'split from' END AS change
  UNION ALL
  MATCH (community:Community {cotiles: true, active: false})
  OPTIONAL MATCH (community)-[:MERGED_INTO {cotiles: true}]->(other:Community {cotiles: true})
  RETURN community, other, community.endedAt AS at,
         CASE WHEN other IS NULL THEN 'died' ELSE 'merged into' END AS change
}
WITH * WHERE start IS NULL OR at >= start
RETURN at, community.id AS id, community.name AS name, change,
       other.id AS otherId, other.name AS otherName
ORDER BY at DESC, id
LIMIT $limit
