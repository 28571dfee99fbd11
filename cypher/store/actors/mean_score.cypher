// It is null if no actor has been scored yet.
MATCH (actor:Actor)
WHERE actor.outlierScore IS :: FLOAT NOT NULL
RETURN avg(actor.outlierScore) AS mean
