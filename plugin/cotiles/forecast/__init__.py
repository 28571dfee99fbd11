"""Two forecasts: who will be silent next window, and which members will be in no community.

`activity` and `silence` make the first, which is ours. `features`, `forecaster` and `reasons` make
the second. They share the classifier in `risk`.

The second task, and the chain of an actor's past scores as features, are from sections 4.3 and 6
of Sachpenderis and Koloniari, "Outlier Detection and Prediction in Evolving Communities", Applied
Sciences 14(6), 2024. The other features, the classifier and its calibration are ours.
"""
