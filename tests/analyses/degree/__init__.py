"""Who has many contacts? The smallest method that uses every part of the registry."""

from cotiles.analyses.registry import Method
from cotiles.store.names import Names

METHOD = Method(
    package=__name__,
    job_purpose="write each actor's contactCount",
    writes=Names(
        labels=("Busiest",),
        actor_properties=("contactCount",),
        node_properties={"Busiest": ("actor",)},
    ),
)
