// A batch of derived interactions, as columns. $sources and $targets are positions in $actors.
// $events are positions in $kinds. An actor that was deleted since its match was read is skipped.
UNWIND $actors AS id
CALL (id) {
  MATCH (actor:Actor {id: id})
  RETURN collect(actor)[..1] AS found
}
WITH collect(found) AS actors
UNWIND range(0, size($sources) - 1) AS row
UNWIND actors[$sources[row]] AS source
UNWIND actors[$targets[row]] AS target
CREATE (source)-[:DERIVED_INTERACTION {cotiles: true,
  timestamp: datetime.fromEpoch($epochSeconds[row], $nanoseconds[row]),
  labels: $labels[row],
  amount: $amounts[row],
  event: $kinds[$events[row]],
  eventId: $eventIds[row]
}]->(target)
