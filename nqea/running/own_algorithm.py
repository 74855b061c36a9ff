"""A user's own algorithm: a function of a problem and a random generator."""

import pickle
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from types import SimpleNamespace
from typing import Any

from nqea.errors import OptionError
from nqea.solver.options import OPTIONS
from nqea.solver.own_code import check_call


@dataclass(frozen=True)
class OwnAlgorithm:
    """A function with its options filled in, under the name of its configuration."""

    name: str
    function: Callable[..., Any]

    def __reduce__(self) -> tuple[Any, ...]:
        """pickle sends only a function's name, by which no other process finds a notebook's.

        It is sent as bytes, and opened within the run. A worker that lacks one of its modules then
        reports an error, where it would otherwise die.
        """
        import cloudpickle

        try:
            pickled = cloudpickle.dumps(self.function)
        except Exception as error:
            raise OptionError(
                f"Configuration {self.name!r}: its function cannot be sent to another process "
                f"({error}). Make that object inside the function, or leave the executor out."
            ) from None
        return SimpleNamespace, (), {"name": self.name, "pickled": pickled}


def checked_keywords(function: Callable[..., Any], given: Mapping[str, Any]) -> dict[str, Any]:
    """A function's options may be anything that it takes, and a time limit."""
    options = keywords_of(given)
    check_call(function, "function", ("problem", "rng"), options)
    if given.get("time_limit") is not None:
        options["time_limit"] = OPTIONS["time_limit"].checked(given["time_limit"])
    return options


def keywords_of(given: Mapping[str, Any]) -> dict[str, Any]:
    """The options that the function itself is given."""
    return {name: value for name, value in given.items() if name not in ("algorithm", "time_limit")}


def function_of(own: OwnAlgorithm | SimpleNamespace) -> Callable[..., Any]:
    """The function, whether or not ``own`` has come from another process."""
    return own.function if isinstance(own, OwnAlgorithm) else pickle.loads(own.pickled)
