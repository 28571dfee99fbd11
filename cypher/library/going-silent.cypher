// The active actors whose silence in the next window would matter most, and why.
// It is empty until `cotiles forecast` has written silenceRisk.
//
// :param limit => 20
// :param prefix => ""
MATCH (model:CotilesModel {prefix: $prefix})
WHERE 'silence' IN model.features
MATCH (actor:Actor)
WHERE actor.communityRole IN ['core', 'periphery', 'none'] AND actor.silenceRisk IS NOT NULL
RETURN actor.id AS id, actor.silenceRisk AS silenceRisk, actor.silenceImpact AS silenceImpact,
       CASE WHEN 'lastSeen' IN model.features THEN actor.lastSeenAt END AS lastSeenAt,
       actor.silenceReason AS silenceReason
ORDER BY silenceImpact DESC, silenceRisk DESC, toString(id) LIMIT $limit
