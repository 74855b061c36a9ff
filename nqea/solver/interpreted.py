"""A kernel's own source, run by Python, so that the kernels which it calls can be replaced.

The microscope looks on in this way, and users' operators take their places in this way. Neither
needs a second copy of the loop.
"""

from collections.abc import Mapping
from types import FunctionType, ModuleType, SimpleNamespace
from typing import Any

from nqea.solver.own_code import Function


def interpreted(kernel: Function, replacements: Mapping[Function, Function]) -> Function:
    """``kernel`` with these replaced at any depth. What leads to none of them stays compiled."""
    if not replacements or kernel in replacements:
        return replacements.get(kernel, kernel)
    source = getattr(kernel, "py_func", kernel)
    if not isinstance(source, FunctionType) or not source.__module__.startswith("nqea."):
        return kernel
    names = source.__code__.co_names  # the globals and the attributes that it mentions

    def replaced_in(space: dict[str, Any]) -> dict[str, Any]:
        changed: dict[str, Any] = {}
        for name in space.keys() & names:
            value = space[name]
            if isinstance(value, ModuleType) and value.__name__.startswith("nqea."):
                if inner := replaced_in(vars(value)):
                    changed[name] = SimpleNamespace(**vars(value) | inner)
            elif callable(value) and (stand_in := interpreted(value, replacements)) is not value:
                changed[name] = stand_in
        return changed

    changed = replaced_in(source.__globals__)
    return FunctionType(source.__code__, source.__globals__ | changed) if changed else kernel
