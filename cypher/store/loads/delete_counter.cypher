// It goes with the last model. Until then no number is used twice.
MATCH (counter:CotilesLoadCounter)
WHERE NOT EXISTS { (model:CotilesModel) WHERE model.prefix <> $prefix }
DELETE counter
