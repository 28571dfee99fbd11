MATCH (counter:CotilesLoadCounter) WHERE NOT EXISTS { (:CotilesLoad) }
DELETE counter
