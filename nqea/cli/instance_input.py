"""The flags that say how to read an instance, for every command that takes one."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from nqea.errors import InputError, InstanceError

if TYPE_CHECKING:
    from nqea.instances.instance import Instance

_PANEL = "Reading the file"


def number(text: str) -> float:
    """Whole numbers stay exact, however large."""
    try:
        return int(text) if text.isdigit() else float(text)
    except ValueError:
        raise typer.BadParameter(f"{text!r} is not a number.") from None


def _flag(help: str, metavar: str, **settings: Any) -> Any:
    return typer.Option(help=help, metavar=metavar, rich_help_panel=_PANEL, **settings)


File = Annotated[
    Path,
    typer.Argument(
        help="An instance: Billionnet-Soutif, edge list, CSV, TSV, xlsx, JSON or DIMACS.",
        show_default=False,
    ),
]
Capacity = Annotated[
    float | None, _flag("Use this capacity, not the file's. For a graph, k.", "C", parser=number)
]
Pairs = Annotated[Path | None, _flag("A second table, with the pair profits.", "FILE")]
Symmetric = Annotated[
    str | None,
    _flag("In a symmetric table, a pair earns both cells (sum, the default) or one.", "sum|once"),
]
Encoding = Annotated[str | None, _flag("The text's encoding, such as cp1251.", "NAME")]
Decimal = Annotated[str | None, _flag("The decimal mark in a table.", "point|comma")]


def check_unused(*flags: object) -> None:
    """For a command that was given a recipe and no file."""
    if any(flag is not None for flag in flags):
        raise InputError("--capacity and the other reading flags need a file, not --recipe.")


def read_file(
    file: Path,
    capacity: float | None = None,
    pairs: Path | None = None,
    symmetric: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
) -> "Instance":
    """Read an instance, and print what the reader assumed on standard error."""
    from nqea.instances.formats.draft import ChoiceError
    from nqea.instances.read import read_instance

    try:
        instance = read_instance(
            file, capacity, pairs=pairs, symmetric=symmetric, encoding=encoding, decimal=decimal
        )
    except ChoiceError as error:
        raise InstanceError(f"{error} Use --{error.choice}.") from error
    for note in instance.notes:
        typer.echo(f"Note: {file.name}: {note}", err=True)
    return instance
