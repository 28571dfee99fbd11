// The communities that had ended by the close of a window, with their names spelled by ids.
MATCH (community:Community {cotiles: true})
WHERE community.endedAt <= datetime.fromEpoch($until[0], $until[1])
RETURN community.id AS id, coalesce(community.plainName, community.name) AS name,
       community.size AS size, community.coreSize AS coreSize, community.labels AS labels,
       community.active AS active, community.bornAt AS bornAt, community.endedAt AS endedAt,
       community.strength AS strength, community.strengthLevel AS strengthLevel
