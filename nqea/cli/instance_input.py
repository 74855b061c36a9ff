"""The flags that say how to read an instance, for every command that takes one."""

from inspect import Parameter
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from nqea.cli.run_flags import F, add_flags
from nqea.errors import InputError, InstanceError

if TYPE_CHECKING:
    from nqea.instances.instance import Instance


def number(text: str) -> float:
    """Whole numbers stay exact, however large."""
    try:
        return int(text) if text.isdigit() else float(text)
    except ValueError:
        raise typer.BadParameter(f"{text!r} is not a number.") from None


def _flag(help: str, metavar: str, kind: Any = str, **settings: Any) -> Any:
    panel = "Reading the file"
    option = typer.Option(help=help, metavar=metavar, rich_help_panel=panel, **settings)
    return Annotated[kind | None, option]


Capacity = _flag("Use this capacity, not the file's. For a graph, k.", "C", float, parser=number)
Symmetric = _flag(
    "Where each pair is given twice, it earns both cells (sum, the default) or one.", "sum|once"
)
Encoding = _flag("The text's encoding, such as cp1251.", "NAME")
Decimal = _flag("The decimal mark.", "point|comma")
_FLAGS = {
    "capacity": Capacity,
    "pairs": _flag("A second table, with the pair profits.", "FILE", Path),
    "symmetric": Symmetric,
    "encoding": Encoding,
    "decimal": Decimal,
}


def with_reading_flags(command: F) -> F:
    """Give a command that ends in ``**flags`` every reading flag. See ``reading_from``."""
    keyword = Parameter.KEYWORD_ONLY
    add_flags(
        command,
        [Parameter(name, keyword, default=None, annotation=flag) for name, flag in _FLAGS.items()],
    )
    return command


def reading_from(flags: dict[str, Any], has_files: bool = True) -> dict[str, Any]:
    """Take the reading flags out of ``flags``, and return those given, for ``read_file``."""
    given = {name: value for name in _FLAGS if (value := flags.pop(name)) is not None}
    if given and not has_files:
        raise InputError("--capacity and the other reading flags need a file, not --recipe.")
    return given


def check_unused(*flags: object) -> None:
    """For a command that was given a recipe and no file."""
    if any(flag is not None for flag in flags):
        raise InputError("--capacity and the other reading flags need a file, not --recipe.")


def read_file(file: Path, *in_order: Any, **reading: Any) -> "Instance":
    """Read an instance, and print what the reader assumed on standard error."""
    from nqea.instances.formats.draft import ChoiceError
    from nqea.instances.read import read_instance

    try:
        instance = read_instance(file, **dict(zip(_FLAGS, in_order, strict=False)), **reading)
    except ChoiceError as error:
        raise InstanceError(f"{error} Use --{error.choice}.") from error
    for note in instance.notes:
        typer.echo(f"Note: {file.name}: {note}", err=True)
    return instance
