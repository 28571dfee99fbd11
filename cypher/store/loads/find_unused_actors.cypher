// The actors that were made by a load that is not staying, and that nothing uses once the loads
// in $numbers have gone: they have no label, property or relationship but ours.
MATCH (actor:Actor)
WHERE actor['cotilesLoad'] IS NOT NULL AND NOT actor['cotilesLoad'] IN $staying
  AND size(labels(actor)) = 1 AND all(key IN keys(actor) WHERE key IN $ownKeys)
  AND NOT EXISTS {
    (actor)-[link]-() WHERE NOT coalesce(link.cotiles = true OR link.cotilesLoad IN $numbers, false)
  }
RETURN elementId(actor) AS element
