"""Chooses a ttl and a window from the stream itself, for `auto`, `sweep` and the summary."""
