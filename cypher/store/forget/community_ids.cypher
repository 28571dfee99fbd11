MATCH (community:Community {cotiles: true})
RETURN collect(community.id) AS ids
