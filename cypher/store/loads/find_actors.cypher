// The actors that a load made, other than one of the loads in $staying. Every model shares the
// mark, so it is spelled in the way that gets no prefix.
MATCH (actor:Actor) WHERE NOT actor['cotilesLoad'] IN $staying AND actor['cotilesLoad'] IS NOT NULL
RETURN elementId(actor) AS element LIMIT $limit
