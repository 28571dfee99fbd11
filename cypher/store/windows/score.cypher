// A row is an id, and then the values in the order of history.py.
MATCH (window:Window {cotiles: true, index: $window})
UNWIND $rows AS row
MATCH (actor:Actor {id: row[0]})
USING INDEX SEEK actor:Actor(id)
CREATE (actor)-[:SCORED {
  cotiles: true,
  outlierScore: row[1], communityFocus: row[2], labelSetMatch: row[3], isOutlier: row[4],
  misfitScore: row[5], communityId: row[6], communityRole: row[7],
  changeScore: row[8], attentionScore: row[9], needsAttention: row[10],
  communityIds: row[11], coreCommunityIds: row[12]
}]->(window)
