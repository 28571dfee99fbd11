"""Finds the interactions in a graph that has its own names, for `cotiles init`."""
