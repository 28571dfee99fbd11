// The actors whose name or id contains each of $words, which are in lower case.
// Those whose whole name is $text come first, and then the active ones with most contacts.
MATCH (actor:Actor)
WITH actor, actor.name AS name, toStringOrNull(actor.id) AS spelling
WITH actor, name, spelling, toLower(coalesce(name, '') + ' ' + spelling) AS both
WHERE all(word IN $words WHERE both CONTAINS word)
WITH actor.id AS id, name, spelling, max(coalesce(actor.liveDegree, 0)) AS degree
RETURN id, name, coalesce(toLower(name) = $text, false) AS isExact
ORDER BY isExact DESC, degree DESC, name, spelling
LIMIT $limit
