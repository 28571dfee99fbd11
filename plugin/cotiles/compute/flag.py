"""Gives a command the flag `--scheduler`."""

import inspect
from collections.abc import Callable
from functools import wraps
from typing import Any

from cotiles.settings.cluster import ClusterSettings


def distributable(command: Callable[..., None]) -> Callable[..., None]:
    @wraps(command)
    def on_workers(*, cluster: ClusterSettings, **arguments: Any) -> None:
        from cotiles.compute.cluster import on_cluster

        with on_cluster(cluster):
            command(**arguments)

    own = inspect.signature(command).parameters.values()
    added = inspect.Parameter("cluster", inspect.Parameter.KEYWORD_ONLY, annotation=ClusterSettings)
    on_workers.__signature__ = inspect.Signature([*own, added])  # type: ignore[attr-defined]
    return on_workers
