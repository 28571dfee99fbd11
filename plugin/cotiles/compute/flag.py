"""Gives a command the flag `--scheduler`."""

import inspect
import logging
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from functools import wraps
from typing import Any

from cotiles.settings.cluster import ClusterSettings

Command = Callable[..., None]

log = logging.getLogger(__name__)


def distributable(command: Command) -> Command:
    """Run the command with the workers of the Dask scheduler that the user names, if any."""

    def connect(cluster: ClusterSettings) -> AbstractContextManager:
        from cotiles.compute.cluster import on_cluster

        return on_cluster(cluster)

    return _with_flag(command, connect)


def ignoring_scheduler(command: Command) -> Command:
    """Accept the flag on a command that works on one stream, for which workers do not pay."""

    def stay_here(cluster: ClusterSettings) -> AbstractContextManager:
        warn_of_unused_scheduler(cluster)
        return nullcontext()

    return _with_flag(command, stay_here)


def warn_of_unused_scheduler(cluster: ClusterSettings) -> None:
    """Tell a user who named a scheduler why it is not used."""
    if cluster.scheduler:
        log.warning(
            "--scheduler is not used here, because one stream is quicker in one process. "
            "It serves `analyze --by` and `sweep`."
        )


def _with_flag(
    command: Command, place: Callable[[ClusterSettings], AbstractContextManager]
) -> Command:
    @wraps(command)
    def in_place(*, cluster: ClusterSettings, **arguments: Any) -> None:
        with place(cluster):
            command(**arguments)

    own = inspect.signature(command).parameters.values()
    added = inspect.Parameter("cluster", inspect.Parameter.KEYWORD_ONLY, annotation=ClusterSettings)
    in_place.__signature__ = inspect.Signature([*own, added])  # type: ignore[attr-defined]
    return in_place
