// What the summary counts.
MATCH (actor:Actor)
WITH count(actor.outlierScore) AS actors, count(actor.communityId) AS members
RETURN actors, members, COUNT { (:Community {cotiles: true, active: true}) } AS communities,
       COUNT { (:Community {cotiles: true, strengthLevel: 'none'}) } AS by_chance
