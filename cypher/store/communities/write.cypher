// Living communities, and with endedAt those that ended. $stale clears what the other methods said
// of one that has ended, or whose id a replay gave to another.
UNWIND $rows AS row
MERGE (community:Community {cotiles: true, id: row.id})
WITH community, row, datetime.fromEpoch(row.bornAt[0], row.bornAt[1]) AS born,
     CASE WHEN row.endedAt IS NOT NULL THEN datetime.fromEpoch(row.endedAt[0], row.endedAt[1]) END AS ended
SET community += CASE WHEN ended IS NOT NULL OR community.bornAt <> born THEN $stale ELSE {} END
SET community += row.values,
    community.active = ended IS NULL, community.bornAt = born, community.endedAt = ended
