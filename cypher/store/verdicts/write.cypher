// A row is an id, a verdict, a note and a time. A null removes the property.
UNWIND $rows AS row
MATCH (actor:Actor {id: row[0]})
USING INDEX SEEK actor:Actor(id)
WITH row, actor ORDER BY actor
SET actor.verdict = row[1], actor.verdictNote = row[2],
    actor.verdictAt = CASE WHEN row[3] IS NOT NULL THEN datetime.fromEpoch(row[3][0], row[3][1]) END
