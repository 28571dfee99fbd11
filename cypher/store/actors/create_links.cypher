// As link.cypher, for actors that have no MEMBER_OF relationship yet. Every link has its since.
UNWIND $rows AS row
MATCH (actor:Actor {id: row[0]})
USING INDEX SEEK actor:Actor(id)
UNWIND row[1] AS link
MATCH (community:Community {cotiles: true, id: link[0]})
CREATE (actor)-[:MEMBER_OF {
  cotiles: true, role: link[1], since: datetime.fromEpoch(link[2][0], link[2][1])
}]->(community)
