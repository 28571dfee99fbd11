// The clusters as last written, whose numbers the next ones inherit.
MATCH (a:Actor)
WHERE a.scanCluster IS :: INTEGER NOT NULL AND a.scanCluster >= 0
  AND a.communityRole IN ['core', 'periphery', 'none']
RETURN a.id AS actor, a.scanCluster AS cluster
