// Gives a time to the verdicts that have none, so that a later change can be told from them.
UNWIND $rows AS id
MATCH (actor:Actor {id: id})
USING INDEX SEEK actor:Actor(id)
WHERE actor.verdict IS NOT NULL AND actor.verdictAt IS NULL
WITH actor ORDER BY actor
SET actor.verdictAt = datetime.fromEpoch($at[0], $at[1])
