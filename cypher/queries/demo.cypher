MATCH (a:Actor) WHERE a.isOutlier
RETURN a.id, a.communityIds, a.outlierScore, a.misfitScore
ORDER BY a.misfitScore DESC, a.id LIMIT 5
