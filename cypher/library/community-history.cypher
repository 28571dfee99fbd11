// One community's name and size at the close of each kept window in which it lived.
// A window that the first release wrote has neither, and gives nulls.
//
// :param community => ?
MATCH (community:Community {cotiles: true, id: $community})
MATCH (window:Window {cotiles: true})
WHERE window.index >= 0
WITH community, window, head([
  place IN range(0, size(coalesce(window.communityIds, [])) - 1) WHERE window.communityIds[place] = community.id
]) AS place
WITH community, window, place, CASE WHEN window.communityIds IS NULL THEN COUNT {
  (window)<-[then:SCORED {cotiles: true}]-() WHERE then.communityId = community.id
} END AS primaryMembers
WHERE place IS NOT NULL OR primaryMembers > 0
RETURN window.index AS window, window.end AS end, window.communityNames[place] AS name,
       window.communitySizes[place] AS size, window.communityCoreSizes[place] AS coreSize
ORDER BY window
