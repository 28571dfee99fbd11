// The communities that may be named after actors, and the ended ones with any of these labels.
MATCH (community:Community {cotiles: true})
WITH community, coalesce(community.plainName, community.name) AS name
WHERE name CONTAINS 'around '
  OR (NOT community.active AND any(label IN community.labels WHERE label IN $labels))
RETURN community.id AS id, coalesce(toStringOrNull(name), '') AS name,
    [label IN coalesce(community.labels, []) WHERE label IS :: STRING] AS labels
