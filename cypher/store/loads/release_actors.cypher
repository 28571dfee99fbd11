UNWIND $rows AS element
MATCH (actor:Actor) WHERE elementId(actor) = element AND NOT actor['cotilesLoad'] IN $staying
SET actor += {cotilesLoad: null}
