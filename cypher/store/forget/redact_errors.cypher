UNWIND $rows AS row
MATCH (run:CotilesRun {prefix: $prefix, error: row.was})
SET run.error = row.now
