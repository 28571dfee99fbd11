"""Who will go silent, or drop out, next?"""

from cotiles.analyses.registry import Method
from cotiles.store.names import Names

METHOD = Method(
    package=__name__,
    job_purpose="write silenceRisk and dropoutRisk",
    writes=Names(actor_properties=("dropoutRisk",)),
    section="Prediction and experiments",
    has_function=False,  # `cotiles.forecast` is the package of the algorithm.
    may_write={
        "dropoutReason": Names(actor_properties=("dropoutReason",)),
        "silence": Names(actor_properties=("silenceRisk", "silenceImpact", "silenceReason")),
    },
)
