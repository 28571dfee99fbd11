// A row is an id and a name. A name that is null is removed.
UNWIND $rows AS row
MATCH (actor:Actor {id: row[0]})
USING INDEX SEEK actor:Actor(id)
WITH row, actor ORDER BY actor
SET actor.cotilesName = row[1]
