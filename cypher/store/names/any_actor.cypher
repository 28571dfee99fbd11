// Whether any actor has a name.
RETURN EXISTS { MATCH (actor:Actor) WHERE actor.name IS NOT NULL } AS found
