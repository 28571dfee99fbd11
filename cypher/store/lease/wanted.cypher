// A row if a command is waiting to borrow the lease from the holder of this token.
MATCH (lease:CotilesLease {name: $lease})
WHERE lease.token = $token AND lease.wantedUntil > datetime.realtime()
RETURN true AS wanted
