MATCH (lease:CotilesLease {name: $lease})
SET lease.locked = true
REMOVE lease.locked
WITH lease WHERE lease.token = $token
SET lease.expiresAt = datetime.realtime() + duration({seconds: $seconds})
WITH lease
// This waits for a write under second_fence.cypher.
CALL () {
  MATCH (model:CotilesModel {prefix: $prefix})
  SET model.locked = true
  REMOVE model.locked
}
RETURN lease.token AS token
