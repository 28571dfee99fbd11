"""Kernels that run uncompiled until there is enough work to pay for compiling them.

Compiling the engine takes half a minute, and a few thousand rows take Python a second or two. The
choice is made for a whole package of kernels, and only ever changes from uncompiled to compiled.
Once a package is compiled, a mark in its cache tells every later process to use that.
"""

import inspect
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from functools import wraps
from pathlib import Path
from typing import Any, cast

import numba

from cotiles.compute.compiled import Kernel, cache_folder, compiled
from cotiles.compute.uncompiled import can_run_uncompiled, for_compiled_kernels, run_uncompiled

MOST_ROWS = 10_000
"""A batch of more rows than this is worth compiling for."""
MOST_SECONDS = 10.0
"""A package is compiled once it has run uncompiled for this much processor time."""


class KernelPackage:
    """The deferred kernels of one folder, and whether this process runs them compiled."""

    def __init__(self, source: Path) -> None:
        folder = cache_folder(source)
        self._mark = folder and folder / "compiled"
        self._seconds = 0.0
        # Compiled kernels take over the structs, so none may start during an uncompiled call.
        self._uncompiled_turn = threading.RLock()
        self.can_be_cached = folder is not None
        self.is_compiled = bool(vars(numba.config)["BOUNDSCHECK"]) or not can_run_uncompiled()
        self.wait_for_cache: Callable[[], object] = lambda: None
        """Returns once any process that is filling the cache for us has ended."""

    @property
    def is_cached(self) -> bool:
        """Whether some process has compiled the package, or has begun to for its own use."""
        return bool(self._mark and self._mark.exists())

    def mark_as_cached(self) -> None:
        """Tell later processes to use the compiled kernels."""
        if self._mark:
            with suppress(OSError):
                self._mark.touch()

    def use_compiled(self) -> None:
        """Run compiled from now on. Each kernel that is not cached compiles when it is called."""
        with self._uncompiled_turn:
            if not self.is_compiled:
                self.wait_for_cache()
                self.mark_as_cached()
                self.is_compiled = True

    def call(self, function: Callable, kernel: Callable, arguments: tuple) -> Any:
        """Call a kernel, as its Python `function` for as long as compiling would not pay."""
        if not self.is_compiled:
            with self._uncompiled_turn:
                if self._seconds > MOST_SECONDS or self.is_cached:
                    self.use_compiled()
                if not self.is_compiled:
                    began = time.thread_time()
                    result = run_uncompiled(function, arguments)
                    self._seconds += time.thread_time() - began
                    return result
        return kernel(*map(for_compiled_kernels, arguments))


PACKAGES: dict[str, KernelPackage] = {}
"""The packages whose kernels have been imported, by the names of their folders."""


def deferred(function: Kernel) -> Kernel:
    """Make a kernel that only Python calls, and that is not compiled for a little work.

    Its source must keep to the rules in `uncompiled.py`.
    """
    source = Path(inspect.getfile(function)).parent
    if source.name not in PACKAGES:
        PACKAGES[source.name] = KernelPackage(source)
    kernel = compiled(function)

    @wraps(function)
    def call(*arguments: Any) -> Any:
        return PACKAGES[source.name].call(function, kernel, arguments)

    return cast(Kernel, call)


def use_compiled_kernels() -> None:
    """Run every kernel that has been imported compiled from now on."""
    for package in PACKAGES.values():
        package.use_compiled()


def expect_rows(rows: int) -> None:
    """Announce a batch, so that no time is spent uncompiled on one that is clearly too large."""
    if rows > MOST_ROWS:
        use_compiled_kernels()
