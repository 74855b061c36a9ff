"""One command-line flag for each option of a run."""

import inspect
from collections.abc import Callable
from typing import Annotated, Any, TypeVar

import typer

from nqea.running.algorithms import ALGORITHMS, NQEA
from nqea.solver import option_text
from nqea.solver.options import MOST_STAGES, OPTIONS, Option

F = TypeVar("F", bound=Callable[..., Any])

_METAVARS = {"whole": "N", "number": "X", "angle": "RADIANS|Xpi", "shares": "SHARE"}
_OF_RIVALS = {
    name: option
    for algorithm in ALGORITHMS.values()
    for name, option in algorithm.options.items()
    if name not in OPTIONS
}


def with_run_flags(command: F) -> F:
    """Give a command that ends in ``**flags`` a flag for each option that it lacks."""
    own = inspect.signature(command).parameters
    add_flags(command, [_parameter(option) for name, option in OPTIONS.items() if name not in own])
    return command


def with_rival_flags(command: F) -> F:
    """Give a command that ends in ``**flags`` a flag for each option that only rivals have."""
    flags = []
    for name, option in _OF_RIVALS.items():
        defaults = (
            f"{algorithm} {option_text.spell(option, each.options[name].default)}"
            for algorithm, each in ALGORITHMS.items()
            if name in each.options
        )
        flags.append(_flag(option, ", ".join(defaults), "The other algorithms"))
    add_flags(command, flags)
    return command


def add_flags(command: Callable[..., Any], flags: list[inspect.Parameter]) -> None:
    """Show typer these flags in place of the command's ``**flags``."""
    signature = inspect.signature(command)
    own = [each for each in signature.parameters.values() if each.kind != each.VAR_KEYWORD]
    command.__signature__ = signature.replace(parameters=own + flags)  # type: ignore[attr-defined]
    command.__annotations__ |= {flag.name: flag.annotation for flag in flags}


def options_from(flags: dict[str, Any], algorithm: str = NQEA) -> dict[str, Any]:
    """The checked values of the flags that were given."""
    declared = OPTIONS | _OF_RIVALS | ALGORITHMS[algorithm].options
    return {
        name: option_text.parse(declared[name], str(value))
        for name, value in flags.items()
        if value is not None
    }


def _parameter(option: Option) -> inspect.Parameter:
    default: str | bool = False
    if option.reading:
        default = "the preset's"
    elif option.default is not None:
        default = option_text.spell(option, option.default)
    return _flag(option, default, "Readings of the paper" if option.reading else "The run")


def _flag(option: Option, default: str | bool, panel: str) -> inspect.Parameter:
    metavar = "|".join(option.choices) or _METAVARS.get(option.kind)
    stages = f" Up to {MOST_STAGES} values with commas between them are the run's equal stages."
    flag = typer.Option(
        help=option.help + stages * option.scheduled,
        metavar=f"{metavar}[,...]" if option.scheduled else metavar,
        show_default=default,
        rich_help_panel=panel,
    )
    kind: Any = bool | None if option.kind == "switch" else str | None
    return inspect.Parameter(
        option.name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=Annotated[kind, flag]
    )
