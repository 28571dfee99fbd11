// The primary community of each member, as a kept window closed.
MATCH (:Window {cotiles: true, index: $window})<-[scored:SCORED {cotiles: true}]-(a:Actor)
WHERE scored.communityId IS NOT NULL
RETURN a.id AS id, scored.communityId AS communityId
