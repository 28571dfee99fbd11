// How many events have a time that is missing, of no usable type, or text that is not like ISO.
MATCH (event:Event)
WITH $time AS time
WHERE NOT coalesce(any(range IN $ranges WHERE range.low <= time < range.high
  AND (range.kind <> 'text' OR time =~ '[0-9]{4}-(0[1-9]|1[0-2])-[0-3][0-9]([T ][0-9]{2}.*)?')), false)
RETURN count(*) AS events
