"""The one way that functions are compiled here."""

from collections.abc import Callable
from functools import cached_property, update_wrapper
from typing import Any, TypeVar, cast

import numba
from numba.extending import intrinsic, register_jitable, typeof_impl

from nqea.errors import InputError
from nqea.kernels.cache import keep_between_sessions
from nqea.kernels.linking import ForLinking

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
    return cast(F, _Kernel(function))


def inlined_kernel(function: F) -> F:
    """A ``kernel`` for an innermost loop, where passing its tuples would take a large share."""
    return cast(F, _Kernel(function, forceinline=True))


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


class _Kernel:
    """A function with one compiled copy for Python and one for kernels, each made on demand.

    Most kernels are called only by others. Their copy is quick to make, as it has no machine code
    of its own and no wrapper to unpack Python's arguments. Calling it from Python would crash.
    """

    def __init__(self, function: Callable[..., Any], **flags: bool) -> None:
        update_wrapper(self, function)
        self.py_func, self._flags = function, flags

    def __call__(self, *arguments: Any, **named: Any) -> Any:
        return self.for_python(*arguments, **named)

    @cached_property
    def for_python(self) -> Any:
        return self._compiled("python")

    @cached_property
    def for_kernels(self) -> Any:
        bare = _if_known(no_cpython_wrapper=True)
        compiled = self._compiled("kernels", pipeline_class=ForLinking, **bare)
        # numba would compile one more copy for each constant that a caller passes.
        if typed := getattr(compiled, "get_call_template", None):
            compiled.get_call_template = lambda types, *rest, **named: typed(
                tuple(map(numba.types.unliteral, types)), *rest, **named
            )
        return compiled

    def _compiled(self, caller: str, **options: Any) -> Any:
        for_speed = _if_known(_nrt=False, no_cfunc_wrapper=True, **self._flags)
        compiled = numba.njit(nogil=True, error_model="numpy", **options, **for_speed)(self.py_func)
        keep_between_sessions(compiled, self.py_func, caller)
        return compiled


@typeof_impl.register(_Kernel)
def _as_kernels_see_it(callee: _Kernel, context: Any) -> Any:
    return typeof_impl(callee.for_kernels, context)
