// The role is read after the actor is locked, so a write-back cannot slip in between. An actor that
// is not active has none of these properties from us, and keeps any that the application gave it.
MATCH (model:CotilesModel {prefix: $prefix})
SET model.forecastAt = coalesce($forecastAt, model.forecastAt)
WITH model
UNWIND $rows AS row
MATCH (actor:Actor {id: row.id})
USING INDEX SEEK actor:Actor(id)
WITH row, actor ORDER BY actor
SET actor.cotilesLock = true
REMOVE actor.cotilesLock
WITH row, actor WHERE actor.communityRole IN ['core', 'periphery', 'none']
SET actor += row.values
WITH actor WHERE NOT actor.communityRole IN $roles
FOREACH (key IN $keys | REMOVE actor[key])
