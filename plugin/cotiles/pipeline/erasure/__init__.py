"""Takes the actors that have left the graph out of everything that a model wrote.

`traces` lists each place that can hold an id, and is the one to extend when another is added.
"""

from cotiles.pipeline.erasure.vanished import begin_erasure, erase_vanished, has_vanished

__all__ = ["begin_erasure", "erase_vanished", "has_vanished"]
