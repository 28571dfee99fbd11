"""Benchmarks of who needs attention."""
