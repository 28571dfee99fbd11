// What an alert says of a community.
UNWIND $ids AS id
MATCH (community:Community {cotiles: true, id: id})
RETURN id, community.name AS name, community.size AS size, community.labels AS labels
