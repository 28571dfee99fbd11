"""Who needs attention: the signs that say so, their one ranking, and the queue."""
