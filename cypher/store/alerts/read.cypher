// The model's generation, and its outbox if alerts have ever been turned on.
MATCH (model:CotilesModel {prefix: $prefix})
OPTIONAL MATCH (outbox:CotilesOutbox {prefix: $prefix})
RETURN model.generation AS generation, outbox.contents AS contents
