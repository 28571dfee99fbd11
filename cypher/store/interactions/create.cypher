// A batch of interactions, as columns. $sources and $targets are positions in $actors.
// What is created is marked with the $number of the load, so that it can be taken back.
// Times come as $epochSeconds and $nanoseconds if they are to be datetimes, and else as $times.
// $optional is null, or has a map of each row's further properties, such as its amount.
UNWIND $actors AS id
CALL (id) {
  MERGE (actor:Actor {id: id})
  ON CREATE SET actor += {cotilesLoad: $number}
  RETURN head(collect(actor)) AS actor
}
WITH collect(actor) AS actors
UNWIND range(0, size($sources) - 1) AS row
WITH row, actors[$sources[row]] AS source, actors[$targets[row]] AS target
CREATE (source)-[r:INTERACTED]->(target)
SET r.timestamp = CASE
      WHEN $epochSeconds IS NULL THEN $times[row]
      ELSE datetime.fromEpoch($epochSeconds[row], $nanoseconds[row])
    END,
    r.labels = $labels[row],
    r += coalesce($optional[row], {}),
    r.cotilesLoad = $number
