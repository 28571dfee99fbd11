// How many members each two of these communities share.
UNWIND $ids AS community
MATCH (:Community {cotiles: true, id: community})<-[:MEMBER_OF {cotiles: true}]-(a:Actor)
UNWIND [id IN a.communityIds WHERE id > community AND id IN $ids] AS other
RETURN community, other, count(*) AS shared
ORDER BY shared DESC, community, other
