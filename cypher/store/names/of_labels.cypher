// Each label that has a name, with that name.
MATCH (record:CotilesNames {prefix: $prefix})
UNWIND range(0, size(coalesce(record.labels, [])) - 1) AS at
RETURN collect([record.labels[at], record.labelNames[at]]) AS names
