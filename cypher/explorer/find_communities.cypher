// A page of the living communities that match $text, which is in lower case, the largest first.
MATCH (c:Community {cotiles: true})
WHERE c.active = true AND (
  $text = ''
  OR toLower(c.name) CONTAINS $text
  OR toString(c.id) = $text
  OR any(label IN c.labels[..$labels] WHERE label CONTAINS $text)
)
WITH c ORDER BY coalesce(c.size, 0) DESC, c.id
RETURN count(c) AS total, collect(c.id)[$offset..$offset + $limit] AS ids
