// As rows.cypher, but only the interactions of these actors, which are found from the actors.
UNWIND $ids AS id
MATCH (actor:Actor {id: id})-[r:INTERACTED]-(:Actor)
WITH DISTINCT r
WITH startNode(r) AS source, r, endNode(r) AS target, r.timestamp AS time
UNWIND [range IN $ranges WHERE range.low <= time < range.high] AS range
WITH * WHERE (source:Actor) AND (target:Actor)
RETURN range.kind AS kind,
    collect(coalesce(source.id, false)) AS sources,
    collect(coalesce(target.id, false)) AS targets,
    collect(coalesce(r.labels, [])) AS labels,
    collect(CASE WHEN $hasAmounts THEN coalesce(r.amount, false) END) AS amounts,
    collect(CASE range.kind
      WHEN 'datetime' THEN time.epochSeconds * 1000000 + time.microsecond
      WHEN 'localdatetime'
        THEN datetime({datetime: time, timezone: 'UTC'}).epochSeconds * 1000000 + time.microsecond
      WHEN 'date' THEN datetime({date: time, timezone: 'UTC'}).epochSeconds * 1000000
      ELSE time
    END) AS times
