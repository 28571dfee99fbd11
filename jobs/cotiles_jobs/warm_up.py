"""Compiles the engine before the service starts."""

from cotiles.pipeline.warm_up import warm_up

__all__ = ["warm_up"]
