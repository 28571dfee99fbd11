"""Cells that hold several values: recipients, mentions, authors, hashtags and times."""
