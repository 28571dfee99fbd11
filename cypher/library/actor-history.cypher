// One actor's scores and primary community at the close of each kept window.
// A window in which it had no live edge has no row.
//
// :param actor => ?
MATCH (:Actor {id: $actor})-[then:SCORED {cotiles: true}]->(window:Window {cotiles: true})
RETURN window.index AS window, window.end AS end, then.misfitScore AS misfitScore,
       then.outlierScore AS outlierScore, then.communityFocus AS communityFocus,
       then.labelSetMatch AS labelSetMatch, then.communityId AS communityId,
       then.communityRole AS communityRole,
       then.attentionScore AS attentionScore, then.needsAttention AS needsAttention,
       then.changeScore AS changeScore
ORDER BY window
