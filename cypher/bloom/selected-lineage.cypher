// The merges and splits within three steps of the selected communities.
MATCH path = (community:Community {cotiles: true})
             -[:MERGED_INTO|SPLIT_FROM*1..3 {cotiles: true}]-(:Community {cotiles: true})
WHERE elementId(community) IN $nodes
RETURN path LIMIT 200
