// A service that stops while its lease is lent leaves it to whoever comes next.
MATCH (lease:CotilesLease {name: $lease})
SET lease.locked = true
REMOVE lease.locked
WITH lease WHERE lease.lender = $claimant
REMOVE lease.lender, lease.lenderUntil
WITH lease WHERE lease.expiresAt <= datetime.realtime()
DELETE lease
