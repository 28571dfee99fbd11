// As store/interactions/rows.cypher, with each interaction's object in place of its labels.
UNWIND $ranges AS range
MATCH (source:Actor)-[r:INTERACTED]->(target:Actor)
USING INDEX SEEK r:INTERACTED(timestamp)
WHERE r.timestamp >= range.low AND r.timestamp < range.high
  AND source.id IS :: STRING NOT NULL | INTEGER NOT NULL
  AND target.id IS :: STRING NOT NULL | INTEGER NOT NULL
WITH range, source, r, target, r.timestamp AS time
RETURN range.kind AS kind,
    collect(source.id) AS sources,
    collect(target.id) AS targets,
    collect(coalesce(toStringOrNull(r[$key]), '')) AS objects,
    collect(CASE range.kind
      WHEN 'datetime' THEN time.epochSeconds * 1000000 + time.microsecond
      WHEN 'localdatetime'
        THEN datetime({datetime: time, timezone: 'UTC'}).epochSeconds * 1000000 + time.microsecond
      WHEN 'date' THEN datetime({date: time, timezone: 'UTC'}).epochSeconds * 1000000
      ELSE time
    END) AS times
