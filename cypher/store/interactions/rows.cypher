// The interactions of a span, as columns. $ranges has a {kind, low, high} for each type of time.
// Temporal values become microseconds. An end that is no actor, or has no id, comes as false.
// So does a missing amount. Unless the mapping $hasAmounts, their column is empty.
UNWIND $ranges AS range
CALL (range) {
  MATCH (source)-[r:INTERACTED]->(target)
  USING INDEX SEEK r:INTERACTED(timestamp)
  WHERE r.timestamp >= range.low AND r.timestamp < range.high
  WITH source, r, target, r.timestamp AS time
  RETURN
    collect(CASE WHEN (source:Actor) THEN coalesce(source.id, false) ELSE false END) AS sources,
    collect(CASE WHEN (target:Actor) THEN coalesce(target.id, false) ELSE false END) AS targets,
    collect(coalesce(r.labels, [])) AS labels,
    collect(CASE WHEN $hasAmounts THEN coalesce(r.amount, false) END) AS amounts,
    collect(CASE range.kind
      WHEN 'datetime' THEN time.epochSeconds * 1000000 + time.microsecond
      WHEN 'localdatetime'
        THEN datetime({datetime: time, timezone: 'UTC'}).epochSeconds * 1000000 + time.microsecond
      WHEN 'date' THEN datetime({date: time, timezone: 'UTC'}).epochSeconds * 1000000
      ELSE time
    END) AS times
}
WITH * WHERE size(times) > 0
RETURN range.kind AS kind, sources, targets, labels, amounts, times
