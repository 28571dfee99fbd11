// The merges and splits of one page of communities: in closed windows if $settled, or else since.
MATCH (community:Community {cotiles: true})
WHERE $first <= community.id < $end
MATCH (community)-[link:MERGED_INTO|SPLIT_FROM {cotiles: true}]->(other)
WHERE coalesce(link.at <= datetime.fromEpoch($closed[0], $closed[1]), false) = $settled
RETURN community.id AS id, type(link) AS kind, other.id AS other, toStringOrNull(link.at) AS at
