// Models share the interactions, so what any one of them deleted on expiry is gone for all.
MATCH (model:CotilesModel)
RETURN sum(model.deleted) AS deleted
