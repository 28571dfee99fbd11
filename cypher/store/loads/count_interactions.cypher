// How many interactions each load still has, and to how many of them others have added a property.
MATCH ()-[r:INTERACTED]->() WHERE r.cotilesLoad IS NOT NULL
RETURN r.cotilesLoad AS number, count(*) AS interactions,
       count(CASE WHEN size(keys(r)) > 3 THEN 1 END) AS annotated
