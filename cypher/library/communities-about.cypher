// The living communities about a topic: first those for which it is most telling.
// Labels are stored in lower case, and part of one is enough.
//
// :param label => ?
// :param limit => 20
MATCH (community:Community {cotiles: true, active: true})
WHERE community.labels IS NOT NULL
WITH community, head([
  place IN range(0, size(community.labels) - 1)
  WHERE community.labels[place] CONTAINS toLower($label)
]) AS place
WHERE place IS NOT NULL
RETURN community.id AS id, community.name AS name, community.size AS size,
       community.labels AS labels
ORDER BY place, size DESC, id
LIMIT $limit
