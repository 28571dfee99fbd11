"""AMEN: how normal a group is, what it is about, and the circles around an actor.

After Perozzi and Akoglu, "Discovering Communities and Anomalies in Attributed Graphs", TKDD 2018.

Section, equation and algorithm numbers in this package are that paper's. `normality.py` scores a
group, `extraction.py` finds an ego's circles, and `summary.py` picks a few of them.
"""
