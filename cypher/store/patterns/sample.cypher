// The ends of the first $matches matches among the first $events events, with their span and one
// of them in full.
MATCH (event:Event)
WITH event LIMIT $events
WITH event, $time AS time
WHERE time IS NOT NULL
CALL (event) {
  MATCH (source)--(event)--(target)
  WITH * WHERE $where
  RETURN source, $target AS target, $labels AS cotilesLabels
}
WITH * LIMIT $matches
WITH collect([elementId(source), elementId(target)]) AS pairs, min(time) AS first,
  max(time) AS last,
  head(collect(CASE WHEN source <> target THEN [source, target, time, cotilesLabels] END)) AS one
RETURN pairs, first, last, properties(one[0]) AS source, properties(one[1]) AS target,
  one[2] AS time, one[3] AS labels
