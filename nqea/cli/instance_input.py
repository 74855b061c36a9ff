"""The flags that say how to read an instance, for every command that takes one."""

from inspect import Parameter
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from nqea.cli.run_flags import F, add_flags
from nqea.cli.targets import check_targets
from nqea.errors import InputError, InstanceError

if TYPE_CHECKING:
    from nqea.instances.instance import Instance

_PANEL = "Reading the file"
File = Annotated[
    Path | None, typer.Argument(help="An instance, in any format.", show_default=False)
]
Recipe = Annotated[
    str | None,
    typer.Option(metavar="TEXT", help="A sample or generated instance, such as table-v-100."),
]


def number(text: str) -> float:
    """Whole numbers stay exact, however large."""
    try:
        return int(text) if text.isdigit() else float(text)
    except ValueError:
        raise typer.BadParameter(f"{text!r} is not a number.") from None


def _flag(help: str, metavar: str, kind: Any = str, **settings: Any) -> Any:
    option = typer.Option(help=help, metavar=metavar, rich_help_panel=_PANEL, **settings)
    return Annotated[kind | None, option]


def _switch(name: str, help: str) -> Any:
    return Annotated[bool | None, typer.Option(name, help=help, rich_help_panel=_PANEL)]


_FLAGS = {
    "capacity": _flag(
        "Use this capacity, not the file's. For a graph, k.", "C", float, parser=number
    ),
    "pairs": _flag("A second table, with the pair profits.", "FILE", Path),
    "input_format": _flag(
        "table, json, lp, mps, opb, billionnet-soutif, edge-list, qmkpy, knapsack, kplib, jooken, "
        "pisinger, mdplib, dimacs, snap, graph, edges or matrix-market. Left out, it is told from "
        "the content.",
        "NAME",
    ),
    "columns": _flag(
        "The name, weight and profit, and the key that pairs refer to, each by header or letter: "
        "weight=B,profit=price.",
        "ROLE=COLUMN,...",
    ),
    "rows": _flag("The rows that are items, as a spreadsheet numbers them: 2-6,8.", "ROWS"),
    "part": _flag("One of a file's instances or sheets, by its name or number.", "NAME|N"),
    "symmetric": _flag(
        "A pair that is given twice earns both cells (sum, the default) or one.", "sum|once"
    ),
    "pair_value": _flag(
        "A pair's number is a bonus on top of its items' profits (the default), or their total.",
        "bonus|total",
    ),
    "encoding": _flag("The text's encoding, such as cp1251.", "NAME"),
    "decimal": _flag("The decimal mark.", "point|comma"),
    "constraint": _flag("Read a Billionnet-Soutif file of type 1 as an upper limit.", "at-most"),
    "count_from": _flag("The number by which pairs refer to the first item.", "0|1", int),
    "ignore_unused": _switch(
        "--ignore-unused", "Leave out what may make another problem, such as a second limit."
    ),
    "pairs_are_profits": _switch(
        "--pairs-are-profits", "Pairs under a word that the reader does not know are profits."
    ),
}
_ADVICE = {name: f"--{name.replace('_', '-')}" for name in _FLAGS} | {
    "count_from": "--count-from 0 or --count-from 1",
    "pairs_are_profits": "--pairs-are-profits only if they are profits",
    "pair_value": "--pair-value total or --pair-value bonus",
    "key": "--columns key=COLUMN",
    "format": "--input-format",
    "columns": "--columns weight=COLUMN,profit=COLUMN",
    "constraint": "--constraint at-most",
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


def one_instance(
    file: Path | None, recipe: str | None, reading: dict[str, Any], targets: list[Path]
) -> "Instance":
    """From a file or a recipe. ``targets`` are the files that the command is going to write."""
    from nqea.files.recipes import from_recipe
    from nqea.files.samples import SAMPLE_TITLES

    check_targets(targets, [path for path in (file, reading.get("pairs")) if path])
    if file is not None and str(file) in SAMPLE_TITLES and not file.exists():
        raise InputError(f"{file}: No such file. For the sample, write --recipe {file}.")
    if file is not None and recipe is None:
        return read_file(file, **reading)
    if file is None and recipe is not None:
        return from_recipe(recipe)
    raise InputError("Give either an instance file or --recipe, such as --recipe table-v-100.")


def read_file(file: Path, input_format: str | None = None, **reading: Any) -> "Instance":
    """Read an instance, and print what the reader assumed on standard error."""
    from nqea.files.formats.draft import ChoiceError
    from nqea.files.read import read_instance

    try:
        instance = read_instance(file, format=input_format, **reading)
    except ChoiceError as error:
        raise InstanceError(error.advice(_ADVICE)) from error
    for note in instance.notes:
        typer.echo(f"Note: {file.name}: {note}", err=True)
    return instance
