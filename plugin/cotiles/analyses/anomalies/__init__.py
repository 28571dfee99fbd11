"""Which event was strange? (stream outliers)"""

from cotiles.analyses.registry import Method
from cotiles.store.names import Names

METHOD = Method(
    package=__name__,
    job_purpose="judge new objects, and write the anomalies",
    writes=Names(
        labels=("Anomaly",),
        types=("INVOLVED_IN",),
        node_properties={
            "Anomaly": ("id", "timestamp", "object", "anomalyScore", "likelihood", "unlikelyEdges")
        },
    ),
)
