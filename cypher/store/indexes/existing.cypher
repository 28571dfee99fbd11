// A constraint is listed through the index that it owns, which has the same name.
SHOW INDEXES
YIELD name, type, entityType, labelsOrTypes, properties, owningConstraint, state, failureMessage
