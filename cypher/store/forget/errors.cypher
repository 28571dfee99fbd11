MATCH (run:CotilesRun {prefix: $prefix})
RETURN collect(DISTINCT run.error) AS errors
