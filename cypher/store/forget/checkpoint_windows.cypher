MATCH (checkpoint:CotilesCheckpoint {prefix: $prefix})
RETURN collect(checkpoint.window) AS windows
