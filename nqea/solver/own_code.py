"""Checks on a user's functions, made before anything runs. They load no kernel."""

import inspect
from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from nqea.errors import OptionError

if TYPE_CHECKING:
    from nqea.solver.settings import Settings

Function = Callable[..., Any]

OPERATORS = {  # and their arguments
    "observe": ("angles", "rng"),
    "no1": ("angles", "rng"),
    "no2": ("angles", "best", "rng"),
    "no3": ("angles", "observed", "best", "learning_rate"),
}
_PRESETS = (
    "The presets literal, faithful and paper take all four operators, elite takes all but no3, "
    "and hybrid takes none."
)


def checked_operators(given: Any, settings: "Settings") -> dict[str, Function]:
    """Refuse an operator that has no place in the loop of these settings, or cannot be called."""
    if given is None:
        return {}
    if not isinstance(given, Mapping):
        raise OptionError(
            f'operators is {given!r:.60}; expected, in Python, a dict such as {{"no2": my_no2}}.'
        )
    given = {name: function for name, function in given.items() if function is not None}
    for name, function in given.items():
        if name not in OPERATORS:
            raise OptionError(f"{name!r} is not among the operators: {', '.join(OPERATORS)}.")
        if settings.local_search or (settings.elite_size and name == "no3"):
            loop = "local search" if settings.local_search else "an elite"
            raise OptionError(f"{name} cannot be replaced in a run with {loop}. {_PRESETS}")
        check_call(function, name, OPERATORS[name], {})
    return given


def check_call(
    function: Function, role: str, arguments: Sequence[str], options: Mapping[str, Any]
) -> None:
    try:
        inspect.signature(function, follow_wrapped=False).bind(*arguments, **options)
    except ValueError:  # some compiled functions have no signature
        return
    except TypeError as error:
        call = f"{role}({', '.join([*arguments, *(f'{name}=...' for name in options)])})"
        raise OptionError(f"{name_of(function)} cannot be called as {call}: {error}.") from None


def name_of(function: Function) -> str:
    return getattr(getattr(function, "func", function), "__name__", type(function).__name__)
