"""Python's garbage collector, as the processes that are ours alone set it."""

import atexit
import gc


def collect_seldom() -> None:
    """Make this process spend little time on looking for garbage.

    Results are many small lists. At Python's default, the collector would walk the libraries'
    objects again and again for them, a tenth of a whole run.
    """
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)  # Or it walks them several times more as Python ends.
