// Some nodes, each with the first $limit of its relationships counted by type, direction and
// far end. Long texts and lists are cut short.
UNWIND $nodes AS wanted
MATCH (node) WHERE elementId(node) = wanted
CALL (node) {
  MATCH (node)-[link]-(other)
  WITH link, other LIMIT $limit
  WITH type(link) AS type, startNode(link) = node AS isOutgoing, labels(other) AS far,
    count(*) AS links
  RETURN collect([type, isOutgoing, far, links]) AS links
}
RETURN wanted AS node, labels(node) AS labels, links,
  [key IN keys(node) | [key, CASE
    WHEN node[key] IS :: STRING THEN left(node[key], 200)
    WHEN node[key] IS :: LIST<ANY> THEN node[key][..20]
    ELSE node[key]
  END]] AS properties
