// Derived interactions that no pattern gives any more.
UNWIND $rows AS element
MATCH ()-[link:DERIVED_INTERACTION {cotiles: true}]->() WHERE elementId(link) = element
DELETE link
