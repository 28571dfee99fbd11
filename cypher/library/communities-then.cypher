// The communities as a kept window closed, by default the last, the largest first.
// A window that the first release wrote has no rows.
//
// :param window => null
// :param limit => 20
MATCH (window:Window {cotiles: true})
WHERE window.index >= 0 AND window.index = coalesce($window, window.index)
WITH window ORDER BY window.index DESC LIMIT 1
UNWIND range(0, size(coalesce(window.communityIds, [])) - 1) AS place
RETURN window.index AS window, window.end AS end, window.communityIds[place] AS id,
       window.communityNames[place] AS name, window.communitySizes[place] AS size,
       window.communityCoreSizes[place] AS coreSize
ORDER BY size DESC, id
LIMIT $limit
