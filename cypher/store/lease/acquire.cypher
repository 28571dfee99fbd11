// Take a lease that is free, has run out, or whose process has ended. Times are the server's.
// A released lease leaves no node, so a token starts from the time, and thus never goes back.
// A lease that a service has lent is kept for the commands that borrow, and then for that service.
MERGE (lease:CotilesLease {name: $lease})
SET lease.locked = true
REMOVE lease.locked
WITH lease
// This waits for a write under second_fence.cypher, and holds back the next.
CALL () {
  MATCH (model:CotilesModel {prefix: $prefix})
  SET model.locked = true
  REMOVE model.locked
}
WITH lease, datetime.realtime() AS now
WITH lease, now,
     coalesce(lease.expiresAt <= now OR lease.token = $abandoned, lease.token IS NULL) AS vacant,
     coalesce(lease.lenderUntil > now, false) AS lent,
     coalesce(lease.lender = $claimant, false) AS lentByUs,
     coalesce(lease.wantedUntil > now, false) AS wanted
WITH lease, now, lentByUs, vacant AND ($borrows OR NOT lent OR (lentByUs AND NOT wanted)) AS free
FOREACH (_ IN CASE WHEN free THEN [1] ELSE [] END |
  SET lease += $holder,
      lease.token = CASE WHEN lease.token >= now.epochMillis THEN lease.token + 1 ELSE now.epochMillis END,
      lease.expiresAt = now + duration({seconds: $seconds})
  REMOVE lease.wantedUntil
)
FOREACH (_ IN CASE WHEN free AND NOT $borrows THEN [1] ELSE [] END |
  REMOVE lease.lender, lease.lenderUntil
)
// A request and a lender's claim both lapse unless they are repeated, since a process can be killed.
FOREACH (_ IN CASE WHEN NOT free AND $borrows AND lease.lends THEN [1] ELSE [] END |
  SET lease.wantedUntil = now + duration({seconds: $requestSeconds})
)
FOREACH (_ IN CASE WHEN NOT free AND lentByUs THEN [1] ELSE [] END |
  SET lease.lenderUntil = now + duration({seconds: $seconds})
)
RETURN free, properties(lease) AS lease
