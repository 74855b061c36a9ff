"""A digest of what a function does, so that a checkpoint can tell when it has been edited.

It covers the compiled code, the defaults, and whatever the function reaches through its closure and
its global names: values, and the user's other functions, classes and modules. Comments and line
numbers do not count, and neither do the insides of installed packages. In doubt it changes, as
doing a run again is safe and reusing a wrong one is not.
"""

import dis
import hashlib
import sys
import sysconfig
import uuid
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cached_property
from importlib import import_module
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np

from nqea.instances.instance import Instance
from nqea.paths import PACKAGE

_PLAIN = (type(None), type(...), bool, int, float, complex, str, bytes)
_CLASS_BOOKKEEPING = ("_abc_impl", "__slotnames__", "__firstlineno__", "__dataclass_fields__")


def function_digest(function: Callable[..., Any]) -> str:
    try:
        return _digest(function, {}).hex()
    except RecursionError:
        return uuid.uuid4().hex


def _digest(value: Any, seen: dict[int, tuple[Any, bytes]]) -> bytes:
    """``seen`` holds each value too, so that no other can take over its id."""
    if type(value) in _PLAIN:
        return hashlib.sha256(repr(value).encode()).digest()
    if id(value) not in seen:
        seen[id(value)] = value, b"itself"
        parts = [_digest(part, seen) for part in _parts(value)]
        if isinstance(value, set | frozenset):  # their order differs between sessions
            parts.sort()
        content = b"".join([type(value).__name__.encode(), *parts])
        seen[id(value)] = value, hashlib.sha256(content).digest()
    return seen[id(value)][1]


def _parts(value: Any) -> list[Any]:
    match value:
        case _ if type(value) in (tuple, list, set, frozenset):
            return list(value)
        case _ if type(value) is dict:
            return list(value.items())
        case np.ndarray() if not value.dtype.hasobject:
            return [str(value.dtype), value.shape, hashlib.sha256(value.tobytes()).digest()]
        case Instance():
            return [value.fingerprint]
        case CodeType():
            code = value.co_code, value.co_exceptiontable
            return [*code, value.co_consts, value.co_names, value.co_varnames]
        case FunctionType():
            return [value.__code__, value.__defaults__, value.__kwdefaults__, *_reached(value)]
        case ModuleType():
            return [value.__name__]
        case type() if _is_installed(value.__module__):
            return [value.__module__, value.__qualname__]
        case type():
            members = [each for each in vars(value).items() if each[0] not in _CLASS_BOOKKEEPING]
            return [value.__bases__, *members]
        case property():
            return [value.fget, value.fset]
        case cached_property():
            return [value.func]
    with suppress(Exception):
        if _is_installed(type(value).__module__) and hasattr(value, "__wrapped__"):
            return [value.__wrapped__]  # as by numba.njit or functools.cache
        reduced = value.__reduce_ex__(4)
        if isinstance(reduced, str):
            return [reduced]
        return [*reduced[:3], *(list(items or ()) for items in reduced[3:5])]
    return [type(value), getattr(value, "__dict__", None)]  # it holds a lock or an open file


def _reached(function: FunctionType) -> Iterator[Any]:
    """The values that a function uses without making them."""
    values, space = [], function.__globals__
    for cell in function.__closure__ or ():
        with suppress(ValueError):  # not set yet
            values.append(cell.cell_contents)
    uses = [] if _is_installed(space.get("__name__")) else sorted(set(_uses(function.__code__)))
    for name, operation in uses:
        if operation in ("LOAD_GLOBAL", "LOAD_NAME") and name in space:
            values.append(space[name])
        elif operation == "IMPORT_NAME":
            with suppress(Exception):  # the run will report it
                values.append(import_module(name))
    entered = set()
    for value in values:
        yield value
        if isinstance(value, ModuleType) and value not in entered:
            entered.add(value)
            if not _is_installed(value.__name__):
                values += [vars(value)[name] for name, _ in uses if name in vars(value)]


def _uses(code: CodeType) -> Iterator[tuple[str, str]]:
    """Each name that the code uses, other than its own variables, and the operation on it."""
    for instruction in dis.get_instructions(code):
        if instruction.opcode in dis.hasname:
            yield instruction.argval, instruction.opname
        elif isinstance(instruction.argval, CodeType):
            yield from _uses(instruction.argval)


def _is_installed(module: str | None) -> bool:
    """Whether a module is part of Python, of an installed package, or of nqea."""
    if module in sys.builtin_module_names:
        return True
    file = getattr(sys.modules.get(module or ""), "__file__", None)
    if module == "__main__" or not isinstance(file, str):
        return False
    path = Path(file)
    return not {"site-packages", "dist-packages"}.isdisjoint(path.parts) or any(
        path.is_relative_to(home) for home in (Path(sysconfig.get_path("stdlib")), PACKAGE)
    )
