"""Runs each further method on files or on a graph, and writes its results back."""
