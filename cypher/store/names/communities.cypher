// The names of all communities if $all, or else of those that are not spelled plainly.
MATCH (community:Community {cotiles: true})
WHERE community.name IS :: STRING NOT NULL AND ($all OR community.plainName IS NOT NULL)
WITH community, coalesce(toStringOrNull(community.plainName), community.name) AS plainName
RETURN community.id AS id, community.name AS name, plainName,
    [label IN coalesce(community.labels, []) WHERE label IS :: STRING AND plainName CONTAINS label] AS labels
