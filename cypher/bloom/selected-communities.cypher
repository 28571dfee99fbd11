// The communities of the selected actors.
MATCH path = (actor:Actor)-[:MEMBER_OF {cotiles: true}]->(:Community {cotiles: true})
WHERE elementId(actor) IN $nodes
RETURN path
