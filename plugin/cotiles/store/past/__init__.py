"""The graph as it was at an earlier instant, replayed in memory. Nothing here writes.

`queries.past.as_of` gives a `Store` that is asked like any other, so each question is written once.
Its queries about interactions go to Neo4j, and `answers` serves those about results from a
`recollection.Recollection`.
"""
