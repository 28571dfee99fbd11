// The matches of a pattern whose times lie in $ranges, as columns for each type of time.
// In this folder, patterns/statements.py puts the pattern's own Cypher in the place of the path, of
// Event and event.key, and of the parameters that are named after a key of [[patterns]].
// The first subquery becomes one of the events_*.cypher files. What is missing comes as false.
CALL () { MATCH (event:Event) RETURN event }
WITH event, $time AS time
UNWIND [range IN $ranges WHERE range.low <= time < range.high] AS range
WITH event, time, range.kind AS kind, coalesce($event_id, false) AS eventId
CALL (event) {
  MATCH (source)--(event)--(target)
  WITH * WHERE $where
  RETURN source, $target AS target, $labels AS cotilesLabels, $amount AS cotilesAmount
}
WITH * WHERE (source:Actor) AND ($isTwoSided OR (target:Actor))
RETURN kind,
    collect(coalesce(source.id, false)) AS sources,
    collect(CASE WHEN $isTwoSided THEN elementId(target) ELSE coalesce(target.id, false) END)
      AS targets,
    collect(coalesce(cotilesLabels, [])) AS labels,
    collect(coalesce(cotilesAmount, false)) AS amounts,
    collect(eventId) AS eventIds,
    collect(CASE kind
      WHEN 'datetime' THEN time.epochSeconds * 1000000 + time.microsecond
      WHEN 'localdatetime'
        THEN datetime({datetime: time, timezone: 'UTC'}).epochSeconds * 1000000 + time.microsecond
      WHEN 'date' THEN datetime({date: time, timezone: 'UTC'}).epochSeconds * 1000000
      ELSE time
    END) AS times
