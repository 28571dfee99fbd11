UNWIND $rows AS row
MATCH (load:CotilesLoad {number: row.number})
SET load.sources = row.sources
