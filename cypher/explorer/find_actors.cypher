// A page of the live actors that match $text, which is in lower case, in the order of $sort.
// A sort by silence leaves out those who have no such risk, and $queued those who need no
// attention. Until actors have an attentionScore, a sort by it is one by misfitScore.
// Until a forecast has claimed a property, it is the application's own.
WITH COLLECT {
  MATCH (model:CotilesModel {prefix: $prefix})
  UNWIND model.features AS feature
  RETURN feature
} AS ours, COLLECT {
  MATCH (record:CotilesNames {prefix: $prefix}) WHERE $text <> ''
  UNWIND range(0, size(coalesce(record.labels, [])) - 1) AS at
  WITH record, at WHERE toLower(record.labelNames[at]) CONTAINS $text
  RETURN record.labels[at]
} AS namedLabels
CALL () {
  MATCH (:Community {cotiles: true, id: $community})<-[:MEMBER_OF {cotiles: true}]-(a:Actor)
  RETURN a
  UNION ALL
  UNWIND CASE WHEN $community IS NULL THEN ['core', 'periphery', 'none'] ELSE [] END AS role
  MATCH (a:Actor)
  WHERE a.communityRole = role
  RETURN a
}
WITH a, ours, namedLabels, CASE
    WHEN $sort STARTS WITH 'silence' THEN a.silenceReason
    WHEN $sort = 'dropoutRisk' AND 'dropoutReason' IN ours THEN a.dropoutReason
    WHEN $sort IN ['attentionScore', 'communityId', 'id'] AND 'attention' IN ours
      THEN a.attentionReason
    ELSE a.outlierReason
  END AS reason
WHERE (NOT $sort STARTS WITH 'silence' OR ('silence' IN ours AND a.silenceRisk IS NOT NULL))
  AND (NOT $queued OR ('attention' IN ours AND a.needsAttention = true))
  AND ($text = ''
    OR toLower(toString(a.id)) CONTAINS $text
    OR all(word IN split($text, ' ') WHERE toLower(a.name) CONTAINS word)
    OR any(label IN a.topLabels WHERE label CONTAINS $text OR label IN namedLabels)
    OR toLower(toStringOrNull(reason)) CONTAINS $text)
WITH a.id AS id, CASE $sort
    WHEN 'attentionScore'
      THEN CASE WHEN 'attention' IN ours THEN a.attentionScore ELSE a.misfitScore END
    WHEN 'misfitScore' THEN a.misfitScore
    WHEN 'outlierScore' THEN a.outlierScore
    WHEN 'dropoutRisk' THEN CASE WHEN 'forecast' IN ours THEN a.dropoutRisk END
    WHEN 'silenceImpact' THEN a.silenceImpact
    WHEN 'silenceRisk' THEN a.silenceRisk
    WHEN 'communityId' THEN a.communityId
    ELSE a.id
  END AS key
ORDER BY key IS NULL, CASE WHEN $descending THEN key END DESC, key, id
RETURN count(id) AS total, collect(id)[$offset..$offset + $limit] AS ids
