UNWIND $rows AS row
MATCH (community:Community {cotiles: true, id: row.id})
SET community += row.values
REMOVE community.plainName
