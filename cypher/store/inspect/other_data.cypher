// Whether the graph has nodes that are not actors, or actors with more than their $ids.
// Names that begin with Cotiles or cotiles are ours.
RETURN EXISTS {
    MATCH (node)
    WHERE NOT node:Actor AND none(label IN labels(node) WHERE label STARTS WITH 'Cotiles')
  } OR EXISTS {
    MATCH (actor:Actor)
    WHERE any(key IN keys(actor) WHERE NOT key IN $ids AND NOT key STARTS WITH 'cotiles')
  } AS found
