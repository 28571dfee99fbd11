"""DSCAN: the clusters, hubs and outliers of a changing graph.

After Aston and Hu, "Community Detection in Dynamic Social Networks", Communications and Network 6,
2014, which extends SCAN (Xu, Yuruk, Feng and Schweiger, KDD 2007). Section numbers in this package
are Aston and Hu's. `density.py` is their first approach, and `genetic.py` their second.
"""
