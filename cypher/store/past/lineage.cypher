// The merges and splits up to the close of a window.
MATCH (community:Community {cotiles: true})-[change:MERGED_INTO|SPLIT_FROM {cotiles: true}]->
      (other:Community {cotiles: true})
WHERE change.at <= datetime.fromEpoch($until[0], $until[1])
RETURN CASE WHEN change:MERGED_INTO THEN 'merge' ELSE 'split' END AS kind, change.at AS at,
       community.id AS communityId, other.id AS otherId
