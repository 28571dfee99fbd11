// The core of each community, as users last saw it.
MATCH (actor:Actor)-[link:MEMBER_OF {cotiles: true}]->(community:Community {cotiles: true})
WHERE link.role = 'core'
WITH community, collect(actor.id) AS core
RETURN community.id AS id, core,
    [label IN coalesce(community.labels, []) WHERE label IS :: STRING] AS labels
