// A page of the living communities that match $text, which is in lower case, the largest first.
WITH COLLECT {
  MATCH (record:CotilesNames {prefix: $prefix}) WHERE $text <> ''
  UNWIND range(0, size(coalesce(record.labels, [])) - 1) AS at
  WITH record, at WHERE toLower(record.labelNames[at]) CONTAINS $text
  RETURN record.labels[at]
} AS namedLabels
MATCH (c:Community {cotiles: true})
WHERE c.active = true AND (
  $text = ''
  OR toLower(c.name) CONTAINS $text
  OR toString(c.id) = $text
  OR any(label IN c.labels[..$labels] WHERE label CONTAINS $text OR label IN namedLabels)
)
WITH c ORDER BY coalesce(c.size, 0) DESC, c.id
RETURN count(c) AS total, collect(c.id)[$offset..$offset + $limit] AS ids
