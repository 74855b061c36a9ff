"""The one way that functions are compiled here."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.extending import intrinsic, register_jitable

from nqea.errors import InputError
from nqea.kernels.cache import keep_between_sessions

F = TypeVar("F", bound=Callable[..., Any])

STACK_SIZE = 256

if numba.config.DISABLE_JIT:
    raise InputError(
        "NUMBA_DISABLE_JIT is set, but NQEA's kernels use processor operations that exist only in "
        "compiled code. Unset that variable."
    )


def _if_known(**options: bool) -> dict[str, bool]:
    """Those of these private options that this numba has. They change nothing but the speed."""
    try:
        from numba.core.cpu import CPUTargetOptions
    except ImportError:
        return {}
    return {name: value for name, value in options.items() if hasattr(CPUTargetOptions, name)}


def kernel(function: F) -> F:
    """Compile a function that allocates nothing: no new arrays and no slice assignment.

    That lets numba leave out reference counting, which would cost more than small kernels do.
    Kernels release the GIL, so that threads run them side by side.
    """
    return _compile(function)


def inlined_kernel(function: F) -> F:
    """A ``kernel`` for an innermost loop, where passing its tuples would take a large share."""
    return _compile(function, forceinline=True)


def plain_or_kernel(function: F) -> F:
    """A function so small that Python runs it sooner than it could call a compiled copy."""
    return cast(F, register_jitable(inline="never", **_if_known(_nrt=False))(function))


@intrinsic
def stack_space(_context: Any) -> Any:
    """In a kernel, ``stack_space()`` is STACK_SIZE unset int64s that last until it returns."""

    def generate(context: Any, builder: Any, *_: Any) -> Any:
        with builder.goto_entry_block():  # anywhere else, a loop would take new space each time
            return builder.alloca(context.get_value_type(numba.int64), size=STACK_SIZE)

    return numba.types.CPointer(numba.int64)(), generate


def _compile(function: F, **flags: bool) -> F:
    for_speed = _if_known(_nrt=False, no_cfunc_wrapper=True, **flags)
    compiled = numba.njit(nogil=True, error_model="numpy", **for_speed)(function)
    keep_between_sessions(compiled, function)
    return cast(F, compiled)
