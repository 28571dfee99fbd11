// How many nodes have one label, and which are the first of them.
CALL () { MATCH (node:Actor) RETURN count(node) AS total }
RETURN total, COLLECT { MATCH (node:Actor) RETURN elementId(node) LIMIT $limit } AS nodes
