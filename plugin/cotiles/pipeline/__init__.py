"""The main job on a graph: expire, propagate and score, and mend what came late or was edited."""
