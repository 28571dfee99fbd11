"""Optimisations that rely on numba's private classes. No result depends on them.

Only `compiled.py` imports this module, and only on the releases of numba that it lists.
"""

from typing import Any

import numba
from llvmlite import ir
from numba.core import cgutils, types
from numba.core.caching import UserProvidedCacheLocator
from numba.core.compiler import Compiler
from numba.core.runtime.context import NRTContext
from numba.extending import intrinsic


class _Uncounted(NRTContext):
    """A runtime that counts no references, but still lets a kernel use a struct's fields.

    With its runtime simply off, numba refuses to read a struct or to set a number in one.
    """

    def meminfo_data(self, builder: Any, meminfo: Any) -> Any:
        return NRTContext(self._context, True).meminfo_data(builder, meminfo)

    def incref(self, builder: Any, typ: Any, value: Any) -> None:
        if self.get_meminfos(builder, typ, value):
            raise TypeError("A leaf kernel cannot store an array.")

    decref = incref


class _LeafCompiler(Compiler):
    """numba's compiler, with the runtime that counts no references."""

    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        self.state.targetctx.nrt = _Uncounted(self.state.targetctx, False)


class _Locator(UserProvidedCacheLocator):
    """Leaves the install's path out of the cache's, so that the same source compiles only once."""

    @classmethod
    def get_suitable_cache_subpath(cls, py_file: str) -> str:
        return numba.__version__


# Python never calls an inner kernel, so compiling the wrappers for that would be wasted time.
_NO_WRAPPERS = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True}
INNER_OPTIONS: dict[str, Any] = {**_NO_WRAPPERS, "_nrt": True}
LEAF_OPTIONS: dict[str, Any] = {**_NO_WRAPPERS, "_nrt": False, "pipeline_class": _LeafCompiler}
CACHE_SETTINGS = {"CACHE_LOCATOR_CLASSES": f"{__name__}._Locator"}


@intrinsic
def borrowed(_: Any, array: Any) -> Any:
    """Return a view of the array that has no owner, so that nobody needs to count it."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        view = context.make_array(array)(context, builder, arguments[0])
        view.meminfo = view.meminfo.type(None)
        return view._getvalue()

    return array(array), generate


@intrinsic
def prefetch(_: Any, array: Any, index: Any) -> Any:
    """Emit LLVM's hint that `array[index]` will soon be read."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        data = context.make_array(array)(context, builder, arguments[0]).data
        address = builder.gep(data, [context.cast(builder, arguments[1], index, types.intp)])
        reading, keep_close, of_data = map(cgutils.int32_t, (0, 3, 1))
        kind = ir.FunctionType(ir.VoidType(), [cgutils.voidptr_t, *[cgutils.int32_t] * 3])
        hint = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
        pointer = builder.bitcast(address, cgutils.voidptr_t)
        builder.call(hint, [pointer, reading, keep_close, of_data])

    return types.void(array, index), generate
