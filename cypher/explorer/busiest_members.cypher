// The members of a community in one role: those with the most contacts first.
MATCH (:Community {cotiles: true, id: $community})
      <-[:MEMBER_OF {cotiles: true, role: $role}]-(a:Actor)
RETURN a.id AS id
ORDER BY coalesce(a.liveDegree, 0) DESC, id
LIMIT $limit
