"""The one way that functions are compiled here, and where their machine code is cached."""

import hashlib
import shutil
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import cgutils
from numba.extending import intrinsic, register_jitable

from nqea.paths import PACKAGE

F = TypeVar("F", bound=Callable[..., Any])

STACK_SIZE = 256


def kernel(function: F) -> F:
    """Compile a function that allocates nothing: no new arrays and no slice assignment.

    That lets numba leave out reference counting, which would cost more than small kernels do.
    Kernels release the GIL, so that threads run them side by side.
    """
    return _compile(function, _nrt=False)


def inlined_kernel(function: F) -> F:
    """A ``kernel`` for an innermost loop, where passing its tuples would take a large share."""
    return _compile(function, _nrt=False, forceinline=True)


def plain_or_kernel(function: F) -> F:
    """A function so small that Python runs it sooner than it could call a compiled copy."""
    return cast(F, register_jitable(_nrt=False)(function))


@intrinsic
def stack_space(_context: Any) -> Any:
    """In a kernel, ``stack_space()`` is STACK_SIZE unset int64s that last until it returns."""

    def generate(context: Any, builder: Any, *_: Any) -> Any:
        return cgutils.alloca_once(builder, context.get_value_type(numba.int64), size=STACK_SIZE)

    return numba.types.CPointer(numba.int64)(), generate


def _compile(function: F, **flags: bool) -> F:
    # numba reads CACHE_DIR as it decorates; other people's functions keep their own setting.
    theirs, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(_cache_folder())
    try:
        compiled = numba.njit(
            cache=True, nogil=True, error_model="numpy", no_cfunc_wrapper=True, **flags
        )
        return cast(F, compiled(function))
    finally:
        numba.config.CACHE_DIR = theirs


@cache
def _cache_folder() -> Path:
    """A folder named after the source of all kernels.

    numba alone does not notice a change in a callee that lives in another file. Where the folder
    cannot be written, numba falls back on the user's cache directory.
    """
    digest = hashlib.sha256()
    for path in sorted(PACKAGE.rglob("*.py")):
        source = path.read_bytes()
        if b"nqea.kernels.jit" in source or path.parent.name == "kernels":
            digest.update(source)
    name = f"nqea-kernels-{digest.hexdigest()[:16]}"
    if numba.config.CACHE_DIR:
        return Path(numba.config.CACHE_DIR) / name
    folder = PACKAGE / "__pycache__" / name
    for other in folder.parent.glob("nqea-kernels-*"):
        if other != folder:
            shutil.rmtree(other, ignore_errors=True)
    return folder
