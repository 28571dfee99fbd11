"""Communities on real streams, judged by measures that need no known truth."""
