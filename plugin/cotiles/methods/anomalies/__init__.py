"""Objects of a graph stream whose edges join parts of the graph that rarely meet.

The method is from Aggarwal, Zhao and Yu, "Outlier Detection in Graph Streams", ICDE 2011. Our
source is the authors' slides for that talk, not the paper's text, so a detail that we decide here
may be settled otherwise in the paper.

`reservoir.py` partitions the actors, `likelihood.py` says how likely an edge is between two parts,
and `detector.py` judges whole objects.
"""
