// The latest merges and splits in which one of these communities took part.
UNWIND $ids AS id
MATCH (:Community {cotiles: true, id: id})-[change:MERGED_INTO|SPLIT_FROM {cotiles: true}]-
      (:Community {cotiles: true})
WITH DISTINCT change
WITH change, startNode(change) AS community, endNode(change) AS other
RETURN CASE WHEN change:MERGED_INTO THEN 'merge' ELSE 'split' END AS kind, change.at AS at,
    community.id AS communityId,
    coalesce(community.name, 'community ' + community.id) AS communityName,
    other.id AS otherId, coalesce(other.name, 'community ' + other.id) AS otherName
ORDER BY at DESC, communityId
LIMIT $limit
