"""Interactions that are paths: checks the patterns, reads their matches, and stores the result."""
