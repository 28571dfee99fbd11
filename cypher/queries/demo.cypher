MATCH (a:Actor) WHERE a.needsAttention
RETURN a.id, a.communityIds, a.attentionScore, a.changeScore, a.misfitScore
ORDER BY a.attentionScore DESC, a.id LIMIT 5
