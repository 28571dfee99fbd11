// The derived interactions of a span, as columns. What is missing comes as false.
MATCH (source)-[link:DERIVED_INTERACTION {cotiles: true}]->(target)
USING INDEX SEEK link:DERIVED_INTERACTION(timestamp)
WHERE link.timestamp >= $low AND link.timestamp < $high
RETURN collect(elementId(link)) AS elements,
    collect(CASE WHEN (source:Actor) THEN coalesce(source.id, false) ELSE false END) AS sources,
    collect(CASE WHEN (target:Actor) THEN coalesce(target.id, false) ELSE false END) AS targets,
    collect(link.timestamp.epochSeconds * 1000000 + link.timestamp.microsecond) AS times,
    collect(coalesce(link.labels, [])) AS labels,
    collect(coalesce(link.amount, false)) AS amounts,
    collect(coalesce(link.event, false)) AS events,
    collect(coalesce(link.eventId, false)) AS eventIds
