// The times of all events, for each type of time. They divide a computed time into pages.
MATCH (event:Event)
WITH $time AS time
UNWIND [range IN $ranges WHERE range.low <= time < range.high] AS range
RETURN range.kind AS kind,
    collect(CASE range.kind
      WHEN 'datetime' THEN time.epochSeconds * 1000000 + time.microsecond
      WHEN 'localdatetime'
        THEN datetime({datetime: time, timezone: 'UTC'}).epochSeconds * 1000000 + time.microsecond
      WHEN 'date' THEN datetime({date: time, timezone: 'UTC'}).epochSeconds * 1000000
      ELSE time
    END) AS times
