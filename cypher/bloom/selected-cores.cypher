// The cores of the selected communities.
MATCH path = (community:Community {cotiles: true})
      <-[:MEMBER_OF {cotiles: true, role: 'core'}]-(:Actor)
WHERE elementId(community) IN $nodes
RETURN path LIMIT 500
