MATCH (window:Window {cotiles: true})<-[scored:SCORED {cotiles: true}]-()
WHERE $first <= window.index < $end
WITH scored LIMIT $limit
DELETE scored
RETURN count(*) AS done
