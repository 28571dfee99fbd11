// Writes the outbox, unless it has changed since it was read, or a rebuild or an erasure has begun.
// Both are checked under the lock of the model's node.
MATCH (model:CotilesModel {prefix: $prefix})
SET model.locked = true
REMOVE model.locked
WITH model WHERE model.generation = $generation
MERGE (outbox:CotilesOutbox {prefix: $prefix})
WITH outbox WHERE coalesce(outbox.contents, '') = $was
SET outbox.contents = $contents
RETURN count(*) AS saved
