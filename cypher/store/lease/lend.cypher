// A service gives up its lease for a command that waits, and claims it for afterwards.
MATCH (lease:CotilesLease {name: $lease})
SET lease.locked = true
REMOVE lease.locked
WITH lease, datetime.realtime() AS now WHERE lease.token = $token
SET lease.token = lease.token + 1,
    lease.expiresAt = now,
    lease.lender = $claimant,
    lease.lenderUntil = now + duration({seconds: $seconds})
