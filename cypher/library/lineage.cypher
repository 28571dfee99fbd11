// Where one community came from and what became of it: merges and splits, up to 10 steps away.
//
// :param community => ?
MATCH (community:Community {cotiles: true, id: $community})
CALL (community) {
  MATCH (community)-[steps:MERGED_INTO|SPLIT_FROM*1..10 {cotiles: true}]-
        (:Community {cotiles: true})
  RETURN DISTINCT last(steps) AS step
}
WITH step, startNode(step) AS subject, endNode(step) AS other
RETURN step.at AS at, subject.id AS id, subject.name AS name,
       CASE WHEN step:MERGED_INTO THEN 'merged into' ELSE 'split from' END AS change,
       other.id AS otherId, other.name AS otherName
ORDER BY at, id
