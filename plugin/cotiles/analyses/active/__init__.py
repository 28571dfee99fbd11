"""Who around this actor is active on this topic now? (ATAC)"""

from cotiles.analyses.registry import Method
from cotiles.store.names import Names

METHOD = Method(
    package=__name__,
    job_purpose="bring the written active groups up to date",
    writes=Names(
        labels=("ActiveGroup",),
        types=("ACTIVE_IN",),
        node_properties={"ActiveGroup": ("actor", "about", "conditions", "at", "size", "reason")},
    ),
)
