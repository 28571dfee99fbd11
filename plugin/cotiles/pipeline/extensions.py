"""What the further methods add to the main job. It imports nothing, as every start reads it."""

TRACE_MODULES: list[str] = []
"""The modules whose `TRACES` an erasure goes through, after the model's own."""


def declare_traces(module: str) -> None:
    """Have every erasure cover the `TRACES` of this module, which is imported only then."""
    TRACE_MODULES.append(module)
