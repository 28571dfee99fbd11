"""The decorators and helpers with which numba kernels are written.

Everything here uses numba's public interface. `shortcuts.py` makes the same kernels faster by
reaching into numba's compiler, so it is imported only on the releases that it was tested with.
Results are the same either way. `NUMBA_BOUNDSCHECK=1` also leaves the shortcuts out, so that
every reference is counted while every index is checked.

A kernel may call only kernels of this file and of its own folder, whose source names its cache.
"""

import atexit
import hashlib
import inspect
import mmap
import shutil
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray
from platformdirs import user_cache_path

Kernel = TypeVar("Kernel", bound=Callable)

wide = cast(Callable[[Any], int], np.int64)
"""Widen an integer to 64 bits, since numba compiles a kernel anew for each width and literal."""
unsigned = cast(Callable[[Any], int], np.uint32)
"""Mark an index as not negative, which spares a hot loop numba's test for counting from the end."""
AHEAD = 4
"""How many turns of a loop a `prefetch` comes before its use."""
RELEASES_WITH_SHORTCUTS = {"0.68"}
"""Add a release of numba once the tests of `compute/` and `engine/` pass with it listed here."""

_FEWEST_BYTES_FOR_HUGE_PAGES = 4 << 20
_HUGE_PAGES = getattr(mmap, "MADV_HUGEPAGE", 0)  # Only Linux has this advice.
_PAGE = mmap.PAGESIZE

_config: Any = numba.config
_njit: Any = numba.njit
_types: Any = numba.types


def takes_shortcuts(version: str, checks_bounds: bool) -> bool:
    """Return whether kernels are compiled with `shortcuts.py` on this version of numba."""
    release = ".".join(version.split(".")[:2])
    return release in RELEASES_WITH_SHORTCUTS and not checks_bounds


def _same_array(array: NDArray) -> NDArray:
    return array


def _no_hint(array: NDArray, index: int) -> None:
    pass


USES_SHORTCUTS = takes_shortcuts(numba.__version__, bool(_config.BOUNDSCHECK))
if USES_SHORTCUTS:
    from cotiles.compute import shortcuts

    _INNER_OPTIONS, _LEAF_OPTIONS = shortcuts.INNER_OPTIONS, shortcuts.LEAF_OPTIONS
    _CACHE_SETTINGS = shortcuts.CACHE_SETTINGS
    _borrowed, _prefetch = shortcuts.borrowed, shortcuts.prefetch
else:
    _INNER_OPTIONS, _LEAF_OPTIONS, _CACHE_SETTINGS = {}, {}, {}
    _borrowed, _prefetch = _njit(_same_array), _njit(_no_hint)

borrowed = cast(Callable[[NDArray], NDArray], _borrowed)
"""Return a view that may not keep its array alive. Never hold it while the array is replaced."""
prefetch = cast(Callable[[NDArray, Any], None], _prefetch)
"""Ask the processor to start loading `array[index]`. It is only a hint, so any index is safe."""


def compiled(function: Kernel) -> Kernel:
    """Make a kernel that Python calls. It is compiled on first use and kept in the user's cache."""
    folder = cache_folder(Path(inspect.getfile(function)).parent)
    with _configured({"CACHE_DIR": str(folder or ""), **_CACHE_SETTINGS}):
        return cast(Kernel, _njit(function, cache=folder is not None, nogil=True))


def inner(function: Kernel) -> Kernel:
    """Make a kernel that only other kernels call. It may allocate, store and return arrays."""
    return cast(Kernel, _njit(function, error_model="numpy", **_INNER_OPTIONS))


def leaf(function: Kernel) -> Kernel:
    """Make an inner kernel that owns no array, and so has no need to count references.

    It must not allocate or store an array, and with the shortcuts it does not compile if it
    tries. An array that an `inner` kernel returns to it must be `borrowed`, or it is never freed.
    """
    return cast(Kernel, _njit(function, error_model="numpy", **_LEAF_OPTIONS))


def _ask_for_huge_pages(array: NDArray) -> None:
    if array.nbytes >= _FEWEST_BYTES_FOR_HUGE_PAGES:
        first_page = (wide(array.ctypes.data) // _PAGE + 1) * _PAGE
        _madvise(first_page, array.nbytes - _PAGE, _HUGE_PAGES)


_madvise = _types.ExternalFunction("madvise", _types.intc(_types.intp, _types.intp, _types.intc))
_advise = inner(_ask_for_huge_pages) if _HUGE_PAGES else inner(lambda _: None)


@inner
def large_empty(length: int, dtype: Any) -> NDArray:
    """As `np.empty`, for an array that can be large and is read out of order.

    NumPy asks Linux to put a large array on huge pages, but numba does not. On small pages, each
    read in a large graph first waits for the processor to look up its page.
    """
    array = np.empty(length, dtype)
    _advise(array)
    return array


@inner
def large_zeros(length: int, dtype: Any) -> NDArray:
    """As `large_empty`, but filled with zeros."""
    array = large_empty(length, dtype)
    as_bytes = array.view(np.uint8)
    for at in range(len(as_bytes)):
        as_bytes[at] = 0
    return array


@contextmanager
def _configured(settings: dict[str, str]) -> Iterator[None]:
    """Change numba's settings for a moment only, since the user's own kernels share them."""
    previous = {name: getattr(_config, name) for name in settings}
    vars(_config).update(settings)
    try:
        yield
    finally:
        vars(_config).update(previous)


@cache
def cache_folder(package: Path) -> Path | None:
    """Return the folder for a package's compiled kernels, or None if it cannot be written.

    numba's own cache notices neither a change in a kernel that is called from another file nor
    that bounds are now checked. The folder is therefore named after all that shapes the code.
    Without a folder, each process compiles for itself. numba loads from no folder that it cannot
    write, so one that is filled but read-only, as in the Docker image, is copied.
    """
    here = Path(__file__)
    digest = hashlib.sha256(f"{numba.__version__} {bool(_config.BOUNDSCHECK)}".encode())
    for path in [here, here.with_name("shortcuts.py"), *sorted(package.glob("*.py"))]:
        digest.update(path.read_bytes())
    root = Path(_config.CACHE_DIR or user_cache_path("cotiles") / "kernels")
    folder = root / digest.hexdigest()[:16]
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return _temporary_copy(folder)
    return folder


def _temporary_copy(folder: Path) -> Path | None:
    """Return a copy of a folder's files that lasts as long as this process, if one can be made."""
    try:
        copy = Path(tempfile.mkdtemp(prefix="cotiles-kernels-"))
        atexit.register(shutil.rmtree, copy, ignore_errors=True)
        files = [path for path in folder.rglob("*") if path.is_file()]
        for file in files:
            target = copy / file.relative_to(folder)
            target.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(file, target)
    except OSError:
        return None
    return copy if files else None
