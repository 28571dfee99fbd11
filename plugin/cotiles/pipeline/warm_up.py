"""Compiling the engine ahead of need, with a process for each of its packages of kernels.

`python -m cotiles.pipeline.warm_up` fills the cache. Given a package's name, it is one of those
processes.
"""

import subprocess
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress

from cotiles.compute.deferred import PACKAGES, use_compiled_kernels
from cotiles.engine.model import Model
from cotiles.settings.model import ModelSettings


@contextmanager
def compiling_ahead() -> Iterator[None]:
    """Compile what the cache lacks while the block runs. No process outlives the block.

    Meanwhile a little work runs uncompiled, and much work waits for the compilers.
    """
    with ExitStack() as running:
        for name, package in PACKAGES.items():
            if package.is_compiled or package.is_cached or not package.can_be_cached:
                continue
            with suppress(OSError):  # The kernels then compile when they are needed.
                compiler = running.enter_context(_start_compiler(name))
                running.callback(compiler.kill)
                package.wait_for_cache = compiler.wait
        yield


def compile_engine() -> None:
    """Fill the cache if need be, and run compiled from now on."""
    with compiling_ahead():
        use_compiled_kernels()


def warm_up() -> None:
    """Compile the engine, or load it from the cache, so that no interaction has to wait."""
    compile_engine()
    _call_every_kernel()


def _start_compiler(package: str) -> subprocess.Popen:
    # -P keeps the user's files in the current folder from being imported in place of libraries.
    command = [sys.executable, "-P", "-m", "cotiles.pipeline.warm_up", package]
    quiet = subprocess.DEVNULL
    return subprocess.Popen(command, stdin=quiet, stdout=quiet, stderr=quiet)


def _call_every_kernel() -> None:
    from cotiles.synthetic.generator import generate
    from cotiles.synthetic.plan import Plan

    model = Model(ModelSettings())
    stream = generate(Plan(actors=60, group_sizes=(15, 25), windows=2)).interactions
    [closed] = model.feed(stream)
    model.take_changes()
    model.neighbourhood(model.snapshot().graph.actors.tolist())
    model.copy().snapshot()
    if closed.checkpoint:
        Model.restore(model.settings, closed.checkpoint, closed.interactions)


def _compile_only(name: str) -> None:
    """Compile one package. The others run uncompiled here, since other processes have them."""
    PACKAGES[name].is_compiled = True
    _call_every_kernel()
    PACKAGES[name].mark_as_cached()


if __name__ == "__main__":
    if sys.argv[1:]:
        _compile_only(sys.argv[1])
    else:
        warm_up()
