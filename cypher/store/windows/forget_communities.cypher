// The lists of communities leave the kept history together with the scores.
MATCH (window:Window {cotiles: true})
WHERE $first <= window.index < $end AND window.communityIds IS NOT NULL
REMOVE window.communityIds, window.communityNames, window.communitySizes, window.communityCoreSizes,
       window.communityPlainNames
