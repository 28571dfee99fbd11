RETURN head(COLLECT {
  MATCH (community:Community {cotiles: true}) WHERE community.id >= $first
  RETURN community.id ORDER BY community.id LIMIT 1
}) AS id
