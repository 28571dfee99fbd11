// How many actors are live, and how many of them are in a community. The indexes alone tell.
MATCH (a:Actor)
WHERE a.communityRole IN ['core', 'periphery', 'none']
WITH count(*) AS actors, count(CASE WHEN a.communityRole <> 'none' THEN 1 END) AS members
RETURN actors, members, COUNT { (c:Community {cotiles: true}) WHERE c.active = true } AS communities,
    COUNT { (c:Community {cotiles: true}) WHERE c.strengthLevel = 'none' } AS byChance
