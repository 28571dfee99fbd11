// The merges and splits of closed windows. A community that still lives is described later.
UNWIND $rows AS row
MERGE (community:Community {cotiles: true, id: row.id}) ON CREATE SET community.active = true
MERGE (other:Community {cotiles: true, id: row.other}) ON CREATE SET other.active = true
WITH community, other, row.kind AS kind, datetime.fromEpoch(row.at[0], row.at[1]) AS at
FOREACH (_ IN CASE kind WHEN 'merge' THEN [1] ELSE [] END |
  CREATE (community)-[:MERGED_INTO {cotiles: true, at: at}]->(other))
FOREACH (_ IN CASE kind WHEN 'split' THEN [1] ELSE [] END |
  CREATE (community)-[:SPLIT_FROM {cotiles: true, at: at}]->(other))
