// The communities that share members with one community.
//
// :param community => ?
// :param limit => 20
MATCH (:Community {cotiles: true, id: $community})<-[here:MEMBER_OF {cotiles: true}]-(:Actor)
      -[there:MEMBER_OF {cotiles: true}]->(other:Community {cotiles: true})
RETURN other.id AS id, other.name AS name, count(*) AS sharedMembers,
       count(CASE WHEN here.role = 'core' AND there.role = 'core' THEN 1 END) AS sharedCore
ORDER BY sharedCore DESC, sharedMembers DESC, id
LIMIT $limit
