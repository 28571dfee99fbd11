// Whether the database holds anything at all.
RETURN EXISTS { MATCH (node) } AS occupied
