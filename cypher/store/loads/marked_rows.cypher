// As store/interactions/rows, with what tells whose each relationship is. 0 stands for no load.
UNWIND $ranges AS range
CALL (range) {
  MATCH (source:Actor)-[r:INTERACTED]->(target:Actor)
  USING INDEX SEEK r:INTERACTED(timestamp)
  WHERE r.timestamp >= range.low AND r.timestamp < range.high
    AND source.id IS :: STRING NOT NULL | INTEGER NOT NULL
    AND target.id IS :: STRING NOT NULL | INTEGER NOT NULL
  WITH source, r, target, r.timestamp AS time
  RETURN
    collect(source.id) AS sources,
    collect(target.id) AS targets,
    collect(coalesce(r.labels, [])) AS labels,
    collect(CASE WHEN $hasAmounts THEN coalesce(r.amount, false) END) AS amounts,
    collect(elementId(r)) AS elements,
    collect(coalesce(toIntegerOrNull(r.cotilesLoad), 0)) AS loads,
    collect(r.labels IS NOT NULL AND size(keys(r)) = 2 + toInteger(r.amount IS NOT NULL)) AS bare,
    collect(CASE range.kind
      WHEN 'datetime' THEN time.epochSeconds * 1000000 + time.microsecond
      WHEN 'localdatetime'
        THEN datetime({datetime: time, timezone: 'UTC'}).epochSeconds * 1000000 + time.microsecond
      WHEN 'date' THEN datetime({date: time, timezone: 'UTC'}).epochSeconds * 1000000
      ELSE time
    END) AS times
}
WITH * WHERE size(times) > 0
RETURN range.kind AS kind, sources, targets, labels, amounts, elements, loads, bare, times
