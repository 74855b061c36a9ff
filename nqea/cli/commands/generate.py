"""``nqea generate``. Its flags follow from the generators' declared parameters."""

import inspect
from pathlib import Path
from typing import Annotated, Any

import typer

from nqea.cli.instance_output import FILE_HELP, Format, write_file
from nqea.cli.run_flags import add_flags
from nqea.errors import InstanceError
from nqea.instances.generators import GENERATORS, Parameter

_KIND_HELP = (
    f"A generator ({', '.join(GENERATORS)}), a sample such as table-v-100, "
    "or a recipe such as pisinger-100-100-100-2."
)


def command(
    kind: Annotated[str, typer.Argument(help=_KIND_HELP)] = "pisinger",
    output: Annotated[
        Path | None, typer.Option("--output", "-o", help=FILE_HELP, metavar="FILE")
    ] = None,
    format: Format = None,
    **flags: Any,
) -> None:
    """Make an instance: Pisinger's random ones, sites on a map, or a graph."""
    from nqea.files.recipes import from_recipe

    given = {name: value for name, value in flags.items() if value is not None}
    if kind in GENERATORS:
        instance = GENERATORS[kind].make(**given)
    else:
        instance = from_recipe(kind)
        if given:
            raise InstanceError(f"{kind} is a whole instance, so it takes no {next(iter(given))}.")
    write_file(instance, output, format)


def _flag(name: str, uses: dict[str, Parameter]) -> inspect.Parameter:
    first = next(iter(uses.values()))
    by_default: dict[Any, list[str]] = {}
    for key, parameter in uses.items():
        by_default.setdefault(parameter.default, []).append(key)
    defaults = "; ".join(
        f"{value} for {', '.join(keys)}" for value, keys in by_default.items() if value is not None
    )
    option = typer.Option(help=f"{first.help} Default: {defaults}.", rich_help_panel="Parameters")
    kind = int | None if first.whole else float | None
    return inspect.Parameter(
        name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=Annotated[kind, option]
    )


def _flags() -> list[inspect.Parameter]:
    uses: dict[str, dict[str, Parameter]] = {}
    for generator in GENERATORS.values():
        for parameter in generator.parameters:
            uses.setdefault(parameter.name, {})[generator.key] = parameter
    return [_flag(name, by) for name, by in uses.items()]


add_flags(command, _flags())
