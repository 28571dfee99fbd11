// One match that passes the first $tests of the tests that an interaction must pass, if any does.
MATCH (event:Event)
WITH event, $time AS time
CALL (event) {
  MATCH (source)--(event)--(target)
  WITH * WHERE $tests < 1 OR $where
  RETURN source, $target AS target
}
WITH *
WHERE ($tests < 2 OR ((source:Actor) AND ($isTwoSided OR (target:Actor))))
  AND ($tests < 3 OR (source.id IS :: STRING NOT NULL | INTEGER NOT NULL
    AND ($isTwoSided OR target.id IS :: STRING NOT NULL | INTEGER NOT NULL)))
  AND ($tests < 4 OR any(range IN $ranges WHERE range.low <= time < range.high
    AND (range.kind <> 'text' OR time =~ '[0-9]{4}-(0[1-9]|1[0-2])-[0-3][0-9]([T ][0-9]{2}.*)?')))
RETURN labels(source) AS sourceLabels, labels(target) AS targetLabels, keys(source) AS sourceKeys,
    keys(event) AS eventKeys, time
LIMIT 1
