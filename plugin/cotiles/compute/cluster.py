"""A Dask cluster as the workers."""

from collections.abc import Iterator
from contextlib import contextmanager
from importlib.metadata import version

from cotiles.compute.workers import Workers, using
from cotiles.errors import CotilesError, InputError
from cotiles.settings.cluster import ClusterSettings

_PATIENCE = 10
"""Seconds to wait for the scheduler, and again for its first worker."""
_SAME_EVERYWHERE = ("neo4j-cotiles", "numpy", "scipy")
_QUIET = {"distributed.admin.large-graph-warning-threshold": "1TB"}
"""A task carries its own data, so Dask's advice to load it there is nothing a user can follow."""


@contextmanager
def on_cluster(settings: ClusterSettings) -> Iterator[None]:
    """Spread work over the scheduler's workers while the block runs, if one is named."""
    address = settings.scheduler
    if not address:
        yield
        return
    try:
        import dask
        from distributed import Client, KilledWorker
    except ImportError as error:
        raise InputError(
            '--scheduler needs Dask. Install this package with its extra: ".[distributed]".'
        ) from error
    try:
        client = Client(address, timeout=_PATIENCE, set_as_default=False)
    except ValueError as error:
        raise InputError(f"--scheduler {address}: {error}. Write it as tcp://host:8786.") from error
    except OSError as error:
        raise CotilesError(
            f"No Dask scheduler answers at {address}. Start one with `dask scheduler`."
        ) from error
    with client, dask.config.set(_QUIET):
        try:
            client.wait_for_workers(1, timeout=_PATIENCE)
        except TimeoutError as error:
            raise CotilesError(
                f"The scheduler has no worker. Start one with `dask worker {address}`."
            ) from error
        _refuse_other_versions(client.run(_versions, on_error="return"))
        threads = sum(client.nthreads().values())
        try:
            with using(Workers(client.get_executor(pure=False), threads)):
                yield
        except KilledWorker as error:
            raise CotilesError(
                "One task killed several Dask workers in turn. Give them more memory."
            ) from error


def _versions() -> list[str]:
    return [f"{name} {version(name)}" for name in _SAME_EVERYWHERE]


def _refuse_other_versions(of_workers: dict[str, object]) -> None:
    """Other code could give other results, which no later replay would reproduce."""
    ours = _versions()
    for worker, theirs in of_workers.items():
        if theirs != ours:
            raise CotilesError(
                f"The worker {worker} has {theirs}. Install {', '.join(ours)} there."
            )
