"""Who bridges groups, and who belongs to none? (DSCAN)"""

from cotiles.analyses.registry import Method
from cotiles.store.names import Names

METHOD = Method(
    package=__name__,
    job_purpose="update the clusters, hubs and outliers of DSCAN",
    writes=Names(actor_properties=("scanCluster", "scanRole")),
)
