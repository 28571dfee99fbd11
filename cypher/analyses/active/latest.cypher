// The time of the latest interaction, in microseconds, for a graph that has no clock yet.
MATCH (:Actor)-[r:INTERACTED]->(:Actor)
WITH r.timestamp AS time
WHERE time IS :: ZONED DATETIME NOT NULL
RETURN max(time.epochSeconds * 1000000 + time.microsecond) AS latest
