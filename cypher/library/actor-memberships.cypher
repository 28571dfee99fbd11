// All the communities of one actor at the close of each kept window, with their names then.
// A window that the first release wrote knows only the primary one, and no name.
//
// :param actor => ?
MATCH (:Actor {id: $actor})-[then:SCORED {cotiles: true}]->(window)
WHERE then.communityId IS NOT NULL
UNWIND coalesce(then.communityIds, [then.communityId]) AS id
RETURN window.index AS window, window.end AS end, id,
       head([place IN range(0, size(coalesce(window.communityIds, [])) - 1)
             WHERE window.communityIds[place] = id | window.communityNames[place]]) AS name,
       CASE WHEN then.coreCommunityIds IS NULL THEN then.communityRole
            WHEN id IN then.coreCommunityIds THEN 'core' ELSE 'periphery' END AS role,
       id = then.communityId AS isPrimary
ORDER BY window, isPrimary DESC, role, id
