// Those of these labels that the results still show.
CALL () {
  MATCH (actor:Actor)
  RETURN actor.topLabels AS labels
  UNION ALL
  MATCH (community:Community {cotiles: true})
  RETURN community.labels AS labels
}
UNWIND labels AS label
WITH label WHERE label IN $labels
RETURN collect(DISTINCT label) AS labels
