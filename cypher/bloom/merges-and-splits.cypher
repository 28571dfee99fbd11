// The latest 100 merges and splits.
MATCH path = (:Community {cotiles: true})-[step:MERGED_INTO|SPLIT_FROM {cotiles: true}]->
             (:Community {cotiles: true})
RETURN path ORDER BY step.at DESC LIMIT 100
