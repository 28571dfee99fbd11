// Where the actors of each community of the window before $open are now, and who is where now.
MATCH (:Window {cotiles: true, index: $open - 1})<-[scored:SCORED {cotiles: true}]-(a:Actor)
WHERE scored.communityId IS NOT NULL
RETURN $open - 1 AS window, scored.communityId AS source, a.communityId AS target,
    count(*) AS actors
UNION ALL
MATCH (a:Actor)
WHERE a.communityId IS NOT NULL
RETURN $open AS window, a.communityId AS source, null AS target, count(*) AS actors
