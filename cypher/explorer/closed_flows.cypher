// Where each community's actors were in the window after $window, both of which have closed.
MATCH (window:Window {cotiles: true})<-[scored:SCORED {cotiles: true}]-(a)
WHERE window.index IN [$window, $window + 1]
WITH a, max(CASE window.index WHEN $window THEN scored.communityId END) AS source,
    max(CASE window.index WHEN $window + 1 THEN scored.communityId END) AS target
WHERE source IS NOT NULL
RETURN $window AS window, source, target, count(*) AS actors
