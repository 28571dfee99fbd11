// The first $ties distinct pairs of an actor and a target or item, with the labels of each end.
MATCH (event:Event)
CALL (event) {
  MATCH (source)--(event)--(target)
  WITH * WHERE $where
  RETURN source, $target AS target
}
WITH * WHERE (source:Actor) AND ($isTwoSided OR (target:Actor))
WITH DISTINCT source, target LIMIT $ties
RETURN collect([source.id, CASE WHEN $isTwoSided THEN elementId(target) ELSE target.id END]) AS ties,
  collect(DISTINCT labels(source)) AS sourceLabels, collect(DISTINCT labels(target)) AS targetLabels
