// What an alert says of an actor.
UNWIND $ids AS id
MATCH (actor:Actor {id: id})
RETURN id, actor.name AS name, coalesce(actor.needsAttention, false) AS needsAttention,
       actor.attentionScore AS attentionScore, actor.attentionReason AS attentionReason
