"""Is this whole group odd, and which circles does this actor have? (AMEN)"""

from cotiles.analyses.registry import Method
from cotiles.store.names import Names

METHOD = Method(
    package=__name__,
    job_purpose="write the communities' normality and focus",
    writes=Names(
        labels=("Circle",),
        types=("IN_CIRCLE",),
        actor_properties=("neighbourhoodNormality", "neighbourhoodFocus"),
        community_properties=("normality", "focus", "focusWeights"),
        node_properties={
            "Circle": ("ego", "index", "at", "size", "normality", "focus", "focusWeights")
        },
    ),
)
