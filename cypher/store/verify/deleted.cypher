// Models share the interactions, so what any one of them deleted on expiry is gone for all. Each
// model also notes that for itself, since the one that deleted may be rebuilt or uninstalled.
RETURN EXISTS {
  MATCH (model:CotilesModel)
  WHERE model.deleted > 0 OR (model.prefix = $prefix AND model.truncated = true)
} AS deleted
