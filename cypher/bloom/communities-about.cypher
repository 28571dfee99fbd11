// The largest living communities about a topic, with their cores.
MATCH (community:Community {cotiles: true, active: true})
WHERE any(label IN community.labels WHERE label CONTAINS toLower($label))
WITH community ORDER BY community.size DESC LIMIT 10
MATCH path = (community)<-[:MEMBER_OF {cotiles: true, role: 'core'}]-(:Actor)
RETURN path LIMIT 500
