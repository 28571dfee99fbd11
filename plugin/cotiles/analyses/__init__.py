"""The further methods, each put to files or to a graph. `registry` says how to add one.

The order below is that of their commands, their jobs and their columns in an export.
"""

from cotiles.analyses.registry import register

register("cotiles.analyses.forecast")
register("cotiles.analyses.scan")
register("cotiles.analyses.anomalies")
register("cotiles.analyses.circles")
register("cotiles.analyses.active")
