// Only from actors that we wrote to, which these properties show. An inactive one has just
// $inactiveKeys from us, so whatever else it has is the application's.
MATCH (actor:Actor)
WHERE actor.coreCommunityIds IS :: LIST<INTEGER> NOT NULL
  AND (actor.communityRole IN ['core', 'periphery', 'none', 'inactive']
    OR actor.scoredAt IS :: ZONED DATETIME NOT NULL)
WITH actor, CASE actor.communityRole WHEN 'inactive' THEN $inactiveKeys ELSE $keys END AS ours
WHERE any(key IN ours WHERE actor[key] IS NOT NULL)
WITH actor, ours LIMIT $limit
WITH actor, ours ORDER BY actor
FOREACH (key IN ours | REMOVE actor[key])
RETURN count(*) AS done
