// A page of the live actors that match $text, which is in lower case, in the order of $sort.
// Until a forecast has been written, a dropoutRisk is the application's own property.
WITH EXISTS {
  MATCH (model:CotilesModel {prefix: $prefix}) WHERE 'forecast' IN model.features
} AS hasForecast
CALL () {
  MATCH (:Community {cotiles: true, id: $community})<-[:MEMBER_OF {cotiles: true}]-(a:Actor)
  RETURN a
  UNION ALL
  UNWIND CASE WHEN $community IS NULL THEN ['core', 'periphery', 'none'] ELSE [] END AS role
  MATCH (a:Actor)
  WHERE a.communityRole = role
  RETURN a
}
WITH a, hasForecast
WHERE $text = ''
  OR toLower(toString(a.id)) CONTAINS $text
  OR any(label IN a.topLabels WHERE label CONTAINS $text)
  OR toLower(a.outlierReason) CONTAINS $text
WITH a.id AS id, CASE $sort
    WHEN 'misfitScore' THEN a.misfitScore
    WHEN 'outlierScore' THEN a.outlierScore
    WHEN 'dropoutRisk' THEN CASE WHEN hasForecast THEN a.dropoutRisk END
    WHEN 'communityId' THEN a.communityId
    ELSE a.id
  END AS key
ORDER BY key IS NULL, CASE WHEN $descending THEN key END DESC, key, id
RETURN count(id) AS total, collect(id)[$offset..$offset + $limit] AS ids
