// A borrowed lease keeps its node, which says whose it is next.
MATCH (lease:CotilesLease {name: $lease})
SET lease.locked = true
REMOVE lease.locked
WITH lease, datetime.realtime() AS now WHERE lease.token = $token
SET lease.token = lease.token + 1, lease.expiresAt = now
WITH lease, now WHERE NOT coalesce(lease.lenderUntil > now, false)
DELETE lease
