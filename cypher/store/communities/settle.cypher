// Of the communities that can still change, keep just $ids, with just the open window's $lineage.
WITH datetime.fromEpoch($after[0], $after[1]) AS closed
CALL (closed) {
  MATCH (community:Community {cotiles: true})
  WHERE community.active = true OR community.endedAt > closed
  CALL (community, closed) {
    MATCH (community)-[link:MERGED_INTO|SPLIT_FROM {cotiles: true}]->()
    WHERE link.at > closed
    DELETE link
  }
  WITH community WHERE NOT community.id IN $ids
  CALL (community) {
    MATCH (community)-[link:MEMBER_OF|MERGED_INTO|SPLIT_FROM {cotiles: true}]-()
    DELETE link
  }
  // The node stays if the application has given it a label, a property or a relationship.
  REMOVE community:Community
  REMOVE community.cotiles, community.id, community.name, community.labels, community.size,
         community.coreSize, community.active, community.bornAt, community.endedAt,
         community.strength, community.strengthLevel, community.plainName,
         community.normality, community.focus, community.focusWeights
  WITH community, size(labels(community)) + size(keys(community)) + COUNT { (community)--() } AS additions
  FOREACH (_ IN CASE additions WHEN 0 THEN [1] ELSE [] END | DELETE community)
}
UNWIND $lineage AS row
MATCH (community:Community {cotiles: true, id: row.id}), (other:Community {cotiles: true, id: row.other})
WITH community, other, row.kind AS kind, datetime.fromEpoch(row.at[0], row.at[1]) AS at
FOREACH (_ IN CASE kind WHEN 'merge' THEN [1] ELSE [] END |
  CREATE (community)-[:MERGED_INTO {cotiles: true, at: at}]->(other))
FOREACH (_ IN CASE kind WHEN 'split' THEN [1] ELSE [] END |
  CREATE (community)-[:SPLIT_FROM {cotiles: true, at: at}]->(other))
