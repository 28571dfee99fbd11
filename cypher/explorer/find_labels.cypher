// The labels whose key or name contains $text, which is in lower case, among the top labels of the
// live actors and the first $labels labels of the living communities. The most used come first.
WITH COLLECT {
  MATCH (record:CotilesNames {prefix: $prefix})
  UNWIND range(0, size(coalesce(record.labels, [])) - 1) AS at
  WITH record, at WHERE toLower(record.labelNames[at]) CONTAINS $text
  RETURN record.labels[at]
} AS namedLabels
CALL () {
  MATCH (a:Actor)
  WHERE a.communityRole IN ['core', 'periphery', 'none']
  RETURN a.topLabels AS used, 1 AS ofActor
  UNION ALL
  MATCH (c:Community {cotiles: true})
  WHERE c.active = true
  RETURN c.labels[..$labels] AS used, 0 AS ofActor
}
UNWIND [label IN used WHERE label CONTAINS $text OR label IN namedLabels] AS label
RETURN label, sum(ofActor) AS actors, sum(1 - ofActor) AS communities
ORDER BY actors DESC, communities DESC, label
LIMIT $limit
