// How many actors actor_properties.cypher would take each property from.
MATCH (actor:Actor)
WHERE actor.coreCommunityIds IS :: LIST<INTEGER> NOT NULL
  AND (actor.communityRole IN ['core', 'periphery', 'none', 'inactive']
    OR actor.scoredAt IS :: ZONED DATETIME NOT NULL)
UNWIND CASE actor.communityRole WHEN 'inactive' THEN $inactiveKeys ELSE $keys END AS key
WITH key WHERE actor[key] IS NOT NULL
RETURN key AS name, count(*) AS count ORDER BY name
