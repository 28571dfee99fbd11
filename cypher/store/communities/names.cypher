// The name that the last scoring gave to each living community.
MATCH (community:Community {cotiles: true, active: true})
WHERE community.id IS :: INTEGER NOT NULL AND community.name IS :: STRING NOT NULL
RETURN collect([community.id, community.name]) AS names
