"""Reads results back from the graph: rankings, explanations, exports and the query library."""
