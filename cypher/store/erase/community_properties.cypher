MATCH (community:Community {cotiles: true})
WHERE any(key IN $keys WHERE community[key] IS NOT NULL)
WITH community LIMIT $limit
FOREACH (key IN $keys | REMOVE community[key])
RETURN count(*) AS done
