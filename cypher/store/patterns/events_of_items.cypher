// Every event of the items that had one within $visited, since a new visit is paired with old ones.
CALL () { MATCH (event:Event) RETURN event }
WITH event, $time AS time
WHERE any(range IN $visited WHERE range.low <= time < range.high)
CALL (event) {
  MATCH (source)--(event)--(target)
  RETURN $target AS cotilesItem
}
WITH DISTINCT cotilesItem AS item
CALL (item) {
  MATCH (source)--(event)--(item)
  RETURN event
}
RETURN DISTINCT event
