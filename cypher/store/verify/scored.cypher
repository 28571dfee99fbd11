// Sums over a window's scores. They are whole numbers, so that the order of adding does not matter.
MATCH (:Window {cotiles: true, index: $window})<-[scored:SCORED {cotiles: true}]-()
RETURN count(*) AS rows, [
  sum(toInteger(toFloatOrNull(scored.outlierScore) % 1000 * 1e6)),
  sum(toInteger(toFloatOrNull(scored.communityFocus) % 1000 * 1e6)),
  sum(toInteger(toFloatOrNull(scored.labelSetMatch) % 1000 * 1e6)),
  sum(toInteger(toFloatOrNull(scored.misfitScore) % 1000 * 1e6)),
  sum(toInteger(toFloatOrNull(scored.changeScore) % 1000 * 1e6)),
  sum(toInteger(toFloatOrNull(scored.attentionScore) % 1000 * 1e6)),
  sum(toIntegerOrNull(scored.isOutlier) % 1000),
  sum(toIntegerOrNull(scored.needsAttention) % 1000),
  sum(toIntegerOrNull(scored.communityId) % 1000000),
  sum(CASE WHEN scored.communityIds IS :: LIST<INTEGER NOT NULL> NOT NULL
    THEN reduce(total = 1, id IN scored.communityIds | total + id % 1000000) END),
  sum(CASE WHEN scored.coreCommunityIds IS :: LIST<INTEGER NOT NULL> NOT NULL
    THEN reduce(total = 1, id IN scored.coreCommunityIds | total + id % 1000000) END),
  sum(size(toStringOrNull(scored.communityRole)))
] AS sums
