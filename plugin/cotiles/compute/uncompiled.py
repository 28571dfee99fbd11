"""Running a kernel's own source in Python, with the result that numba's code gives, to the bit.

The function is run against a copy of its module's names, in which everything that numba treats
differently has a stand-in:

- Integers that are read from arrays become Python's, since numba widens them before any arithmetic
  while NumPy would overflow in 32 bits.
- Records are read by attribute, through `ctypes` views of the same memory.
- Logarithms come from the C library, since NumPy and Python have some of their own.

A kernel that runs this way must not use 32-bit floats or `**`, nor rely on an integer's overflow.
"""

import ctypes
import math
import threading
from collections.abc import Callable, Iterator
from functools import cache, partial
from types import FunctionType, SimpleNamespace
from typing import Any

import numpy as np
from numba.experimental import structref
from numba.extending import is_jitted
from numpy.typing import NDArray

from cotiles.compute.compiled import borrowed, large_empty, large_zeros, prefetch, unsigned, wide

_FIELDS: dict[type, list[str]] = {}
_taking_over = threading.RLock()


def define_struct(proxy: type, numba_type: type, fields: list[str]) -> None:
    """Declare the fields of a mutable struct, for compiled and uncompiled kernels alike."""
    structref.define_proxy(proxy, numba_type, fields)
    _FIELDS[proxy] = fields


def can_run_uncompiled() -> bool:
    """Return whether the C library's functions can be reached, which they cannot on Windows."""
    try:
        _c_function("lgamma")
    except (OSError, TypeError, AttributeError):
        return False
    return True


def run_uncompiled(function: Callable, arguments: tuple) -> Any:
    """Call a kernel's Python function. Its arguments and result are as the compiled kernel's."""
    with np.errstate(all="ignore"):
        return _map_leaves(_unwrapped, _twin(function)(*_map_leaves(_wrapped, arguments)))


class PlainStruct:
    """A struct that an uncompiled kernel made, with its fields as attributes."""

    def __init__(self, proxy: type, *values: Any) -> None:
        self._proxy = proxy
        self._compiled = None
        vars(self).update(zip(_FIELDS[proxy], values, strict=True))

    def for_compiled_kernels(self) -> Any:
        """Return numba's struct, which takes over the arrays and holds the state from then on."""
        with _taking_over:
            if self._compiled is None:
                values = [_unwrapped(vars(self).pop(name)) for name in _FIELDS[self._proxy]]
                self._compiled = self._proxy(*map(for_compiled_kernels, values))
        return self._compiled


def for_compiled_kernels(value: Any) -> Any:
    """Return an argument in the form that a compiled kernel takes."""
    return value.for_compiled_kernels() if type(value) is PlainStruct else value


class _Numbers:
    """An array whose items are read as 64-bit floats or unbounded integers."""

    __slots__ = ("_widen", "array")

    def __init__(self, array: NDArray) -> None:
        self.array = array
        self._widen: Any = {"f": np.float64, "b": bool}.get(array.dtype.kind, int)

    def __getitem__(self, index: Any) -> Any:
        found = self.array[index]
        return _Numbers(found) if type(found) is np.ndarray else self._widen(found)

    def __setitem__(self, index: Any, value: Any) -> None:
        self.array[index] = value

    def __len__(self) -> int:
        return len(self.array)

    def __iter__(self) -> Iterator:
        return map(self._widen, self.array)

    def __getattr__(self, name: str) -> Any:
        return getattr(self.array, name)

    def __sub__(self, number: int) -> "_Numbers":
        return _Numbers(self.array - number)

    def copy(self) -> "_Numbers":
        return _Numbers(self.array.copy())


class _Records:
    """An array of records, whose fields are read and set as attributes."""

    __slots__ = ("_views", "array")

    def __init__(self, array: NDArray, views: list | None = None) -> None:
        if views is None:
            views = list((_c_record(array.dtype) * len(array)).from_buffer(array))
        self.array, self._views = array, views

    def __getitem__(self, index: Any) -> Any:
        found = self._views[index]
        return _Records(self.array[index], found) if type(index) is slice else found

    def __setitem__(self, index: int, record: Any) -> None:
        ctypes.memmove(ctypes.byref(self._views[index]), ctypes.byref(record), self.array.itemsize)

    def __len__(self) -> int:
        return len(self._views)

    def __iter__(self) -> Iterator:
        return iter(self._views)

    @property
    def dtype(self) -> np.dtype:
        return self.array.dtype

    def copy(self) -> "_Records":
        return _Records(self.array.copy())


@cache
def _c_record(dtype: np.dtype) -> Any:
    return np.ctypeslib.as_ctypes_type(dtype)


@cache
def _c_function(name: str) -> Callable[[float], float]:
    return ctypes.CFUNCTYPE(ctypes.c_double, ctypes.c_double)((name, ctypes.CDLL(None)))


def _wrapped(value: Any) -> Any:
    if isinstance(value, np.ndarray):
        return _Records(value) if value.dtype.names else _Numbers(value)
    return int(value) if isinstance(value, np.integer) else value


def _unwrapped(value: Any) -> Any:
    if isinstance(value, _Numbers | _Records):
        return value.array
    return value.item() if isinstance(value, np.generic) else value


def _map_leaves(change: Callable[[Any], Any], value: Any) -> Any:
    """Apply `change` to a value, or to all that its tuples hold. Named tuples keep their class."""
    if not isinstance(value, tuple):
        return change(value)
    items = [_map_leaves(change, item) for item in value]
    return getattr(type(value), "_make", tuple)(items)


_names_of_modules: dict[str, dict[str, Any]] = {}


def _twin(function: Any) -> Callable:
    """Return the same code, which looks up its global names among the stand-ins."""
    if function.__name__.lstrip("_").startswith("fetch"):
        return _do_nothing  # By convention, such a kernel only prefetches.
    names = _names_of_modules.get(function.__module__)
    if names is None:
        names = _names_of_modules[function.__module__] = {}
        names.update({name: _stand_in(value) for name, value in function.__globals__.items()})
    return FunctionType(function.__code__, names, function.__name__, function.__defaults__)


def _stand_in(value: Any) -> Any:
    if value is wide or value is unsigned:
        return int
    if value is borrowed:
        return lambda array: array
    if value is prefetch:
        return _do_nothing
    if value is large_empty:
        return _numpy_stand_in().empty
    if value is large_zeros:
        return _numpy_stand_in().zeros
    if value is math:
        return SimpleNamespace(**_c_functions("log", "log1p", "lgamma", "sqrt"))
    if value is np:
        return _numpy_stand_in()
    if isinstance(value, type) and value in _FIELDS:
        return partial(PlainStruct, value)
    return _twin(value.py_func) if is_jitted(value) else value


def _c_functions(*names: str) -> dict[str, Callable]:
    return {name: _c_function(name) for name in names}


def _numpy_stand_in() -> SimpleNamespace:
    """Return the part of NumPy that is known to give what numba gives. Anything else fails."""

    def wrapping(make: Callable) -> Callable:
        return lambda *arguments: _wrapped(make(*arguments))

    same = ("bool_", "int32", "uint32", "int64", "float64", "minimum", "maximum")
    makers = ("empty", "ones", "zeros")
    return SimpleNamespace(
        **{name: getattr(np, name) for name in same},
        **{name: wrapping(getattr(np, name)) for name in makers},
        **_c_functions("log"),
    )


def _do_nothing(*arguments: Any) -> None:
    pass
