"""What numba kernels are written with. A kernel may call only kernels of its own folder."""

import hashlib
import inspect
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from llvmlite import ir
from numba.core import cgutils, types
from numba.core.caching import UserProvidedCacheLocator
from numba.core.compiler import Compiler
from numba.core.runtime.context import NRTContext
from numba.extending import intrinsic
from numpy.typing import NDArray
from platformdirs import user_cache_path

Kernel = TypeVar("Kernel", bound=Callable)

wide = cast(Callable[[Any], int], np.int64)
"""An integer as 64 bits. numba compiles a kernel anew for each width, and even each literal."""
unsigned = cast(Callable[[Any], int], np.uint32)
"""An index that is not negative, which spares a hot loop numba's test for counting from the end."""

_config: Any = numba.config
_njit: Any = numba.njit
_INNER = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True, "error_model": "numpy"}


def compiled(function: Kernel) -> Kernel:
    """A kernel that Python calls: compiled on first use, then kept in the user's cache.

    numba's own cache misses a change in a function that the kernel calls from another file, so
    the cache's folder is named after this file and all the source in the kernel's folder.
    """
    folder = _cache_folder(Path(inspect.getfile(function)).parent)
    theirs = _config.CACHE_DIR, _config.CACHE_LOCATOR_CLASSES
    _config.CACHE_DIR, _config.CACHE_LOCATOR_CLASSES = str(folder or ""), f"{__name__}._Locator"
    try:
        return cast(Kernel, _njit(function, cache=folder is not None, nogil=True))
    finally:
        _config.CACHE_DIR, _config.CACHE_LOCATOR_CLASSES = theirs


def inner(function: Kernel) -> Kernel:
    """A kernel that only other kernels call, which spares compiling a wrapper for Python."""
    return cast(Kernel, _njit(function, _nrt=True, **_INNER))


def leaf(function: Kernel) -> Kernel:
    """An inner kernel that counts no references, which would be half the cost of a hash table.

    It cannot allocate, store or return an array. One that a kernel returns to it must be
    `borrowed`, or it would never be freed.
    """
    return cast(Kernel, _njit(function, _nrt=False, pipeline_class=_LeafCompiler, **_INNER))


@intrinsic
def _borrowed(_: Any, array: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        view = context.make_array(array)(context, builder, arguments[0])
        view.meminfo = view.meminfo.type(None)
        return view._getvalue()

    return array(array), generate


borrowed = cast(Callable[[NDArray], NDArray], _borrowed)
"""A view that does not keep its array alive, and so must not be held while that is replaced."""


@intrinsic
def _prefetch(_: Any, array: Any, index: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        data = context.make_array(array)(context, builder, arguments[0]).data
        address = builder.gep(data, [context.cast(builder, arguments[1], index, types.intp)])
        reading, keep_close, of_data = map(cgutils.int32_t, (0, 3, 1))
        kind = ir.FunctionType(ir.VoidType(), [cgutils.voidptr_t, *[cgutils.int32_t] * 3])
        hint = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
        builder.call(
            hint, [builder.bitcast(address, cgutils.voidptr_t), reading, keep_close, of_data]
        )

    return types.void(array, index), generate


prefetch = cast(Callable[[NDArray, Any], None], _prefetch)
"""Start bringing `array[index]` into the cache. It is only a hint, so any index is safe."""
AHEAD = 4
"""How many turns of a loop a `prefetch` comes before its use."""


class _Uncounted(NRTContext):
    """Without its runtime, numba refuses to read a struct or to set a number in one. Allow both."""

    def meminfo_data(self, builder: Any, meminfo: Any) -> Any:
        return NRTContext(self._context, True).meminfo_data(builder, meminfo)

    def incref(self, builder: Any, typ: Any, value: Any) -> None:
        if self.get_meminfos(builder, typ, value):
            raise TypeError("A leaf kernel cannot store an array.")

    decref = incref


class _LeafCompiler(Compiler):
    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        self.state.targetctx.nrt = _Uncounted(self.state.targetctx, False)


class _Locator(UserProvidedCacheLocator):
    """Leaves the install's path out of the cache's, so that the same source compiles only once."""

    @classmethod
    def get_suitable_cache_subpath(cls, py_file: str) -> str:
        return numba.__version__


@cache
def _cache_folder(package: Path) -> Path | None:
    """None where nothing can be written: each process then compiles for itself."""
    source = b"".join(path.read_bytes() for path in [Path(__file__), *sorted(package.glob("*.py"))])
    root = Path(_config.CACHE_DIR or user_cache_path("cotiles") / "kernels")
    folder = root / hashlib.sha256(source).hexdigest()[:16]
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return None
    return folder
