// One page of communities: those that ended in a closed window if $settled, or else the others.
MATCH (community:Community {cotiles: true})
WHERE $first <= community.id < $end
WITH community, community.bornAt AS born, community.endedAt AS ended
WHERE coalesce(ended <= datetime.fromEpoch($closed[0], $closed[1]), false) = $settled
RETURN community.id AS id,
    community.active AS active,
    [coalesce(community.plainName, community.name), community.labels, community.size,
     community.coreSize, community.strength, community.strengthLevel] AS values,
    CASE WHEN born IS :: ZONED DATETIME NOT NULL THEN [born.epochSeconds, born.nanosecond] ELSE born END AS bornAt,
    CASE WHEN ended IS :: ZONED DATETIME NOT NULL THEN [ended.epochSeconds, ended.nanosecond] ELSE ended END AS endedAt
