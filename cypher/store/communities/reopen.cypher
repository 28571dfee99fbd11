// Before a replay, which ends each of these again, or finds that it lives or never was.
MATCH (community:Community {cotiles: true})
WHERE community.endedAt > datetime.fromEpoch($after[0], $after[1])
WITH community LIMIT $limit
SET community.active = true, community.endedAt = null
RETURN count(*) AS done
