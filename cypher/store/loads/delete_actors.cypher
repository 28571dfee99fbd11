// Each actor is locked and then checked again, since the application may have begun to use it.
UNWIND $rows AS element
MATCH (actor:Actor) WHERE elementId(actor) = element AND actor['cotilesLoad'] IS NOT NULL
SET actor += {cotilesLoad: actor['cotilesLoad']}
WITH actor
WHERE size(labels(actor)) = 1 AND all(key IN keys(actor) WHERE key IN $ownKeys)
  AND NOT EXISTS { (actor)-[link]-() WHERE NOT coalesce(link.cotiles = true, false) }
CALL (actor) {
  MATCH (actor)-[link {cotiles: true}]-()
  DELETE link
}
DELETE actor
RETURN count(*) AS done
