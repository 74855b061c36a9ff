"""A digest of what a function does, so that a checkpoint can tell when it has been edited.

It covers the compiled code, the defaults, the attributes, and whatever the function reaches through
its closure and its global names: values, and the user's other functions, classes and modules.
Comments and line numbers do not count, and neither do the insides of installed packages. In doubt
it changes, as doing a run again is safe and reusing a wrong one is not.
"""

import dis
import hashlib
import inspect
import sys
import sysconfig
import threading
import uuid
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import is_dataclass
from functools import cached_property
from importlib import import_module
from pathlib import Path
from types import CodeType, FunctionType, MappingProxyType, ModuleType
from typing import Any, NamedTuple

import numpy as np

from nqea.instances.instance import Instance
from nqea.paths import PACKAGE

_PLAIN = (type(None), type(...), bool, int, float, complex, str, bytes)
_DATA = (*_PLAIN, list, tuple, dict, set, frozenset, np.ndarray)
_CLASS_BOOKKEEPING = ("_abc_impl", "__slotnames__", "__firstlineno__", "__dataclass_fields__")
_LOCKS = (type(threading.Lock()), type(threading.RLock()))
# The usual ways to a value that no digest can see: a file, the environment, or a name in a string.
_WAYS_OUT = {
    *("open", "load", "loadtxt", "genfromtxt", "fromfile", "input", "environ", "getenv", "argv"),
    *("eval", "exec", "globals", "modules", "import_module", "__import__"),
}


class Digest(NamedTuple):
    text: str
    unseen: list[str]  # the names of what the function uses that the digest cannot look into


def function_digest(function: Callable[..., Any]) -> Digest:
    """``function`` is an algorithm, or ``partial(dict, **operators)``."""
    walk, inner = _Walk(), getattr(function, "func", function)
    for each in getattr(function, "keywords", {}).values() if inner is dict else [inner]:
        home = getattr(getattr(each, "func", each), "__module__", None) or ""
        if home.split(".")[0] not in ("builtins", "nqea") and _is_installed(home):
            walk.unseen.add(f"the installed module {home}")
    return Digest(walk.text(function), sorted(walk.unseen))


def second_release_digest(function: Callable[..., Any]) -> str:
    """What that release filed this function's runs under, so that they can still be found."""
    return _SecondReleaseWalk().text(function)


class _Walk:
    def __init__(self) -> None:
        self.unseen: set[str] = set()
        self._seen: dict[int, tuple[Any, bytes]] = {}  # with the value, so no other takes its id

    def text(self, function: Callable[..., Any]) -> str:
        try:
            return self.digest(function).hex()[:16]
        except RecursionError:
            return uuid.uuid4().hex

    def digest(self, value: Any) -> bytes:
        if type(value) in _PLAIN:
            return hashlib.sha256(repr(value).encode()).digest()
        if id(value) not in self._seen:
            self._seen[id(value)] = value, b"itself"
            parts = list(map(self.digest, self._parts(value)))
            if isinstance(value, set | frozenset):  # their order differs between sessions
                parts.sort()
            content = b"".join([type(value).__name__.encode(), *parts])
            self._seen[id(value)] = value, hashlib.sha256(content).digest()
        return self._seen[id(value)][1]

    def _parts(self, value: Any) -> list[Any]:
        match value:
            case _ if type(value) in (tuple, list, set, frozenset):
                return list(value)
            case _ if type(value) in (dict, MappingProxyType):
                return list(value.items())
            case np.ndarray() if not value.dtype.hasobject:
                return [str(value.dtype), value.shape, hashlib.sha256(value.tobytes()).digest()]
            case Instance():
                return [value.fingerprint]
            case CodeType():
                code = value.co_code, value.co_exceptiontable
                return [*code, value.co_consts, value.co_names, value.co_varnames]
            case FunctionType():
                defaults = value.__defaults__, value.__kwdefaults__
                return [value.__code__, *defaults, *self._reached(value)]
            case ModuleType() if _is_installed(value.__name__):
                return [value.__name__]
            case ModuleType():
                return [each for each in vars(value).items() if not each[0].startswith("__")]
            case type() if _is_installed(value.__module__) and not _is_made(value):
                return [value.__module__, value.__qualname__]
            case type():
                members = (
                    each for each in vars(value).items() if each[0] not in _CLASS_BOOKKEEPING
                )
                return [value.__bases__, *members]
            case property():
                return [value.fget, value.fset]
            case cached_property():
                return [value.func]
        return self._state(value)

    def _state(self, value: Any) -> list[Any]:
        """Of any other object: what pickle would keep of it."""
        if _is_a_wrapper(value):
            return [value.__wrapped__, _tags(value)]
        with suppress(Exception):
            reduced = value.__reduce_ex__(4)
            if isinstance(reduced, str):
                return [reduced]
            return [*reduced[:3], *(list(items or ()) for items in reduced[3:5])]
        holds_nothing = isinstance(value, _LOCKS) or inspect.isdatadescriptor(value)
        if _is_installed(type(value).__module__) and not holds_nothing:
            self.unseen.add(f"a {type(value).__name__}")
        return [type(value), getattr(value, "__dict__", None)]

    def _reached(self, function: FunctionType) -> Iterator[Any]:
        """The values that a function uses without making them."""
        yield from _enclosed(function)
        if _is_installed(function.__globals__.get("__name__")):
            yield _tags(function)
            return
        yield vars(function)
        for steps in _bodies(function.__code__):
            for at, step in enumerate(steps):
                if step.opcode in dis.hasname and _is_a_way_out(step.argval):
                    self.unseen.add(repr(step.argval))
                yield from _loaded(steps, at, function.__globals__)


class _SecondReleaseWalk(_Walk):
    """It misses a function's attributes, and the values of a module that is passed on whole."""

    def _parts(self, value: Any) -> list[Any]:
        if isinstance(value, ModuleType):
            return [value.__name__]
        if type(value) is MappingProxyType:
            return [MappingProxyType, None]
        return super()._parts(value)

    def _state(self, value: Any) -> list[Any]:
        return [value.__wrapped__] if _is_a_wrapper(value) else super()._state(value)

    def _reached(self, function: FunctionType) -> Iterator[Any]:
        values, space, entered = list(_enclosed(function)), function.__globals__, set()
        bodies = () if _is_installed(space.get("__name__")) else _bodies(function.__code__)
        uses = sorted({(s.argval, s.opname) for b in bodies for s in b if s.opcode in dis.hasname})
        for name, operation in uses:
            if operation in ("LOAD_GLOBAL", "LOAD_NAME") and name in space:
                values.append(space[name])
            elif operation == "IMPORT_NAME":
                with suppress(Exception):
                    values.append(import_module(name))
        for value in values:
            yield value
            if _is_users_module(value) and value not in entered:
                entered.add(value)
                values += [vars(value)[name] for name, _ in uses if name in vars(value)]


def _enclosed(function: FunctionType) -> Iterator[Any]:
    for cell in function.__closure__ or ():
        with suppress(ValueError):  # not set yet
            yield cell.cell_contents


def _is_a_wrapper(value: Any) -> bool:
    """As numba.njit and functools.cache make."""
    with suppress(Exception):
        return _is_installed(type(value).__module__) and hasattr(value, "__wrapped__")
    return False


def _is_made(kind: type) -> bool:
    """By make_dataclass, which names the standard library as its home."""
    return kind.__module__ == "types" and is_dataclass(kind)


def _is_users_module(value: Any) -> bool:
    return isinstance(value, ModuleType) and not _is_installed(value.__name__)


def _tags(installed: Any) -> dict[str, Any]:
    """What a user may have set on an installed package's wrapper. The rest is its bookkeeping."""
    attributes = getattr(installed, "__dict__", {}).items()
    return {
        name: tag
        for name, tag in attributes
        if name[0] != "_" and (type(tag) in _DATA or not _is_installed(type(tag).__module__))
    }


def _is_a_way_out(name: str) -> bool:
    return name in _WAYS_OUT or name.startswith("read_")


def _bodies(code: CodeType) -> Iterator[list[dis.Instruction]]:
    """The steps of the code, and of each function and comprehension within it."""
    yield [step for step in dis.get_instructions(code) if step.opname != "EXTENDED_ARG"]
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _bodies(constant)


def _loaded(steps: list[dis.Instruction], at: int, space: dict[str, Any]) -> Iterator[Any]:
    """What this step takes from outside. Of ``module.name``, that is the named value alone."""
    operation, name = steps[at].opname, steps[at].argval
    if operation == "IMPORT_NAME":
        level, wanted = steps[at - 2].argval, steps[at - 1].argval
        with suppress(Exception):  # the run will report it
            module = __import__(name, space, None, wanted, level)
            yield [getattr(module, each) for each in wanted] if wanted else module
    elif operation in ("LOAD_GLOBAL", "LOAD_NAME") and name in space:
        value = space[name]
        for step in steps[at + 1 :]:
            if not _is_users_module(value) or step.opname not in ("LOAD_ATTR", "LOAD_METHOD"):
                break
            if not hasattr(value, step.argval):
                break
            value = getattr(value, step.argval)
        yield value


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
