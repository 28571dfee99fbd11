// How many actors have a name from a file.
MATCH (actor:Actor)
RETURN count(actor.cotilesName) AS count
