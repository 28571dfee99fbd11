// Each actor's properties as pairs: every name, and the values of those in $names.
UNWIND $ids AS id
MATCH (a:Actor {id: id})
RETURN id AS actor,
    [name IN keys(a) | [name, CASE WHEN name IN $names THEN a[name] END]] AS properties
