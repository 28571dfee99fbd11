// The merges and splits since the last closed window, which were provisional.
WITH datetime.fromEpoch($after[0], $after[1]) AS closed
MATCH (community:Community {cotiles: true})
WHERE community.active = true OR community.endedAt > closed
MATCH (community)-[link:MERGED_INTO|SPLIT_FROM {cotiles: true}]->()
WHERE link.at > closed
DELETE link
