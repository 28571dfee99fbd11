// Lets actors join a community before the next scoring describes it. One that ended inside the open
// window can be alive again before it closes.
UNWIND $rows AS id
MERGE (community:Community {cotiles: true, id: id})
SET community.active = true, community.endedAt = null
