// Some matches of the first $events events. Its plan shows what a pattern would do for each event.
MATCH (event:Event)
WITH event LIMIT $events
WITH event, $time AS time, $event_id AS eventId
CALL (event) {
  MATCH (source)--(event)--(target)
  WITH * WHERE $where
  RETURN source, $target AS target, $labels AS cotilesLabels, $amount AS cotilesAmount
}
WITH * LIMIT $matches
RETURN count(*) AS matches, count(DISTINCT event) AS events,
    count([time, eventId, source, target, cotilesLabels, cotilesAmount]) AS evaluated
