// Merging two actors can leave the one that remains with two links to the same community.
UNWIND $rows AS id
MATCH (actor:Actor {id: id})
USING INDEX SEEK actor:Actor(id)
MATCH (actor)-[link:MEMBER_OF {cotiles: true}]->(community)
WITH actor, community, collect(link) AS links
UNWIND tail(links) AS double
DELETE double
