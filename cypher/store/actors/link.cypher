// Gives actors exactly these MEMBER_OF relationships. A row is an id, its links, and the communities
// whose links are known to be right and are left out. A link is [community, role, since]. With no
// since, it keeps the one it has or starts with the window.
WITH CASE WHEN $start IS NOT NULL THEN datetime.fromEpoch($start[0], $start[1]) END AS start
UNWIND $rows AS row
MATCH (actor:Actor {id: row[0]})
USING INDEX SEEK actor:Actor(id)
WITH start, actor, row[1] AS links, COLLECT {
  MATCH (actor)-[link:MEMBER_OF {cotiles: true}]->(community)
  WITH link, community.id AS joined WHERE NOT coalesce(joined IN row[2], false)
  RETURN {link: link, joined: joined, values: properties(link)}
} AS had
WITH actor, had, [link IN links | [link[0], link[1], CASE
  WHEN link[2] IS NOT NULL THEN datetime.fromEpoch(link[2][0], link[2][1])
  ELSE coalesce(head([old IN had WHERE old.joined = link[0] | old.values.since]), start)
END]] AS wanted
WITH actor, had, wanted,
     [old IN had WHERE [old.joined, old.values.role, old.values.since] IN wanted | old.joined] AS right
// A link that changes is replaced by a copy. To set its role would lock it before the commit locks
// its actor, which is the reverse of an application's order.
FOREACH (link IN [old IN had WHERE NOT coalesce(old.joined IN right, false) | old.link] | DELETE link)
WITH actor, had, wanted, right
UNWIND [link IN wanted WHERE NOT link[0] IN right] AS link
MATCH (community:Community {cotiles: true, id: link[0]})
CREATE (actor)-[new:MEMBER_OF {cotiles: true, role: link[1], since: link[2]}]->(community)
FOREACH (old IN [old IN had WHERE old.joined = link[0]] |
  SET new += old.values, new.role = link[1], new.since = link[2])
