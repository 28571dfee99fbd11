// A vocabulary goes with the last load that made labels with it. One from before loads were
// recorded stays, since interactions that have no mark may have been labelled with it.
MATCH (node:CotilesVocabulary {recorded: true})
WHERE NOT EXISTS { (:CotilesLoad {fromText: true}) }
DELETE node
