// What a model calls these nodes, since its mapping may differ from the one that found them.
UNWIND $nodes AS node
MATCH (actor:Actor)
WHERE elementId(actor) = node AND actor.id IS :: STRING NOT NULL | INTEGER NOT NULL
RETURN collect(actor.id) AS ids
