// Gives actors exactly these MEMBER_OF relationships. A row is an id and its links, and a link is
// [community, role, since]. With no since, it keeps the one it has or starts with the window.
WITH CASE WHEN $start IS NOT NULL THEN datetime.fromEpoch($start[0], $start[1]) END AS start
UNWIND $rows AS row
MATCH (actor:Actor {id: row[0]})
USING INDEX SEEK actor:Actor(id)
WITH start, actor, row[1] AS links
CALL (start, actor, links) {
  MATCH (actor)-[old:MEMBER_OF {cotiles: true}]->(community)
  WITH old, community, community.id AS was
  WITH old, community, was, head([link IN links WHERE link[0] = was]) AS link
  WITH old, community, was, link, CASE
    WHEN link[2] IS NULL THEN coalesce(old.since, start)
    ELSE datetime.fromEpoch(link[2][0], link[2][1])
  END AS since
  WITH old, community, was, link, since,
       coalesce(link[1] = old.role AND since = old.since, false) AS isRight
  // A link that changes is replaced by a copy. To set its role would lock it before the commit
  // locks its actor, which is the reverse of an application's order.
  FOREACH (_ IN CASE WHEN isRight OR link IS NULL THEN [] ELSE [1] END |
    CREATE (actor)-[copy:MEMBER_OF {cotiles: true}]->(community)
    SET copy += properties(old)
    SET copy.role = link[1], copy.since = since)
  FOREACH (_ IN CASE WHEN isRight THEN [] ELSE [1] END | DELETE old)
  RETURN collect(was) AS had
}
UNWIND [link IN links WHERE NOT link[0] IN had] AS link
MATCH (community:Community {cotiles: true, id: link[0]})
CREATE (actor)-[:MEMBER_OF {
  cotiles: true,
  role: link[1],
  since: CASE WHEN link[2] IS NULL THEN start ELSE datetime.fromEpoch(link[2][0], link[2][1]) END
}]->(community)
