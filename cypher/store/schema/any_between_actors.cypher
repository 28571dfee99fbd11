// Whether any of the mapped relationships joins two actors that have ids.
RETURN EXISTS {
  MATCH (source:Actor)-[:INTERACTED]->(target:Actor)
  WHERE source.id IS NOT NULL AND target.id IS NOT NULL
} AS found
