// Every living community, and its properties in the order of $keys.
MATCH (community:Community {cotiles: true})
WHERE community.active = true
RETURN community.id AS id, [key IN $keys | community[key]] AS values
ORDER BY id
