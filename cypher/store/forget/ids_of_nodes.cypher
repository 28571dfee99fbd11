// What a model calls these nodes, since its mapping may differ from the one that found them.
UNWIND $nodes AS element
MATCH (node) WHERE elementId(node) = element
// Without this step, Neo4j may scan the index of actors for each node.
WITH DISTINCT node AS actor
WHERE (actor:Actor) AND actor.id IS :: STRING NOT NULL | INTEGER NOT NULL
RETURN collect(actor.id) AS ids
