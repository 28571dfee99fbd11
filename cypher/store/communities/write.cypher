// Living communities, and with endedAt those that ended. $stale clears what the other methods said
// of one that has ended, or whose id a replay gave to another.
UNWIND $rows AS row
MERGE (community:Community {cotiles: true, id: row.id})
WITH community, row, datetime.fromEpoch(row.bornAt[0], row.bornAt[1]) AS born,
     CASE WHEN row.endedAt IS NOT NULL THEN datetime.fromEpoch(row.endedAt[0], row.endedAt[1]) END AS ended
SET community += CASE WHEN ended IS NOT NULL OR community.bornAt <> born THEN $stale ELSE {} END
// A row has the plain name. While that stays the same, so does its spelling with people's names.
WITH community, row, born, ended,
     CASE WHEN community.plainName = row.values.name THEN {name: community.name}
          ELSE {plainName: null} END AS spelling
SET community += row.values, community += spelling,
    community.active = ended IS NULL, community.bornAt = born, community.endedAt = ended
