// Suggests a topic.
MATCH (community:Community {cotiles: true, active: true})
UNWIND community.labels AS label
RETURN DISTINCT label
