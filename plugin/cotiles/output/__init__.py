"""Results as tables, summaries and files. Nothing here needs a database."""
