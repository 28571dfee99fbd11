// Deletes the interactions among the sample's actors, and then each of those actors to which the
// application has added nothing. Run under the demo's mapping and prefix only.
CALL () {
  MATCH (source:Actor)-[interaction:INTERACTED]->(target:Actor)
  WHERE source.id IN $ids AND target.id IN $ids
  DELETE interaction
}
WITH $ids AS ids
MATCH (actor:Actor)
WHERE actor.id IN ids AND size(labels(actor)) = 1
  AND all(key IN keys(actor) WHERE key IN ['id', 'cotilesLoad'] OR key STARTS WITH $prefix)
  AND NOT EXISTS { (actor)-[link]-() WHERE NOT type(link) STARTS WITH $prefix }
DETACH DELETE actor
