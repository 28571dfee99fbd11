"""The compiled part of COTILES: what one arrival or expiry does to the live graph and the cores.

The source is sections 3 and 4 of Sachpenderis and Koloniari, "Outlier Detection and Prediction in
Evolving Communities", Applied Sciences 14(6), 2024. `docs/algorithm.md` gives the rules in words,
and `tests/engine/reference.py` is a slow and plain implementation of the same rules.

Start with `propagation.py`. Actors, labels, edges and communities are known here by their slots,
which are positions in flat arrays. Functions named `fetch...` only ask the processor to load memory
early, and never change a result.
"""
