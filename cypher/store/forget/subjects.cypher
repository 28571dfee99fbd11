// The actors that a method's nodes are about. Run with that method's label in the place of this one.
MATCH (node:Window {cotiles: true})
WHERE node[$key] IS :: STRING NOT NULL | INTEGER NOT NULL
RETURN DISTINCT node[$key] AS actor
