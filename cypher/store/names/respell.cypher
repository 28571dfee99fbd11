UNWIND $rows AS row
MATCH (community:Community {cotiles: true, id: row.id})
SET community.name = row.name, community.plainName = nullIf(row.plainName, row.name)
