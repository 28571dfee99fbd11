// The highest misfit scores among the actors whose primary community is one of these, or none.
CALL () {
  MATCH (a:Actor)
  WHERE a.communityRole = 'none'
  RETURN a
  UNION ALL
  UNWIND $ids AS community
  MATCH (:Community {cotiles: true, id: community})<-[:MEMBER_OF {cotiles: true}]-(a:Actor)
  WHERE a.communityId = community
  RETURN a
}
WITH a WHERE a.misfitScore IS NOT NULL
RETURN a.id AS id
ORDER BY a.misfitScore DESC, a.id
LIMIT $limit
