// As fence.cypher, for a write that is made beside one of those. It holds the lock of the model's
// node instead, which whoever takes the lease over must hold too. So it reads the new token, or else
// it has ended before the new holder begins.
MATCH (model:CotilesModel {prefix: $prefix})
SET model.locked = true
REMOVE model.locked
WITH model
MATCH (lease:CotilesLease {name: $lease})
WHERE lease.token = $token
WITH true AS held
CALL () {
FINISH
}
RETURN *
