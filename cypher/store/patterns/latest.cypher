// The time of the latest derived interaction in a span, once $skip later ones are passed over.
MATCH ()-[link:DERIVED_INTERACTION {cotiles: true}]->()
USING INDEX SEEK link:DERIVED_INTERACTION(timestamp)
WHERE link.timestamp >= $low AND link.timestamp < $high
WITH link.timestamp AS time ORDER BY time DESC SKIP $skip LIMIT 1
RETURN time.epochSeconds * 1000000 + time.microsecond AS time
