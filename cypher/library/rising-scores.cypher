// The actors whose misfitScore has risen most since the last window closed.
//
// :param limit => 20
MATCH (window:Window {cotiles: true})
WITH window ORDER BY window.index DESC LIMIT 1
MATCH (window)<-[then:SCORED {cotiles: true}]-(actor:Actor)
WHERE actor.misfitScore > then.misfitScore
RETURN actor.id AS id, actor.misfitScore - then.misfitScore AS rise, then.misfitScore AS before,
       actor.misfitScore AS misfitScore, actor.outlierReason AS outlierReason
ORDER BY rise DESC, toString(id)
LIMIT $limit
