// The communities that began or ended after an instant, with the one that each split from and the
// one that it merged into. Times are in microseconds.
MATCH (community:Community {cotiles: true})
WITH community, community.bornAt AS born, community.endedAt AS ended,
     datetime.fromEpoch($after[0], $after[1]) AS after
WHERE born IS NOT NULL AND (born > after OR ended > after)
RETURN community.id AS id,
       born.epochSeconds * 1000000 + born.microsecond AS born,
       ended.epochSeconds * 1000000 + ended.microsecond AS ended,
       head(COLLECT {
         MATCH (community)-[:SPLIT_FROM {cotiles: true}]->(other:Community {cotiles: true})
         RETURN other.id
       }) AS parent,
       head(COLLECT {
         MATCH (community)-[:MERGED_INTO {cotiles: true}]->(other:Community {cotiles: true})
         RETURN other.id
       }) AS heir
ORDER BY id
