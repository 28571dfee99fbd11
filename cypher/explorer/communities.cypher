// These communities, living or ended, each with its first $labels labels.
// One that was born since the last scoring has its members, and no more than that.
UNWIND $ids AS id
MATCH (c:Community {cotiles: true, id: id})
RETURN c.id AS id, coalesce(c.name, 'community ' + c.id) AS name,
    coalesce(c.labels[..$labels], []) AS labels,
    CASE WHEN c.size IS NULL THEN COUNT { (c)<-[:MEMBER_OF {cotiles: true}]-() }
      ELSE c.size END AS size,
    CASE WHEN c.size IS NULL THEN COUNT { (c)<-[:MEMBER_OF {cotiles: true, role: 'core'}]-() }
      ELSE c.coreSize END AS coreSize,
    c.strength AS strength, c.strengthLevel AS strengthLevel,
    c.active AS active, c.bornAt AS bornAt, c.endedAt AS endedAt
