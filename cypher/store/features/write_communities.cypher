UNWIND $rows AS row
MATCH (community:Community {cotiles: true, id: row.id})
SET community += row.values
WITH community, row WHERE NOT community.active
FOREACH (key IN keys(row.values) | REMOVE community[key])
