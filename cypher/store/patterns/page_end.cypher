// For each range that holds more than $size events, the time at which that many have passed.
UNWIND $ranges AS range
CALL (range) {
  MATCH (event:Event)
  USING INDEX SEEK event:Event(key)
  WHERE event.key >= range.low AND event.key < range.high
  RETURN event.key AS time ORDER BY time SKIP $size LIMIT 1
}
RETURN range.kind AS kind,
    [CASE range.kind
      WHEN 'datetime' THEN time.epochSeconds * 1000000 + time.microsecond
      WHEN 'localdatetime'
        THEN datetime({datetime: time, timezone: 'UTC'}).epochSeconds * 1000000 + time.microsecond
      WHEN 'date' THEN datetime({date: time, timezone: 'UTC'}).epochSeconds * 1000000
      ELSE time
    END] AS times
