"""The flags and the writing that ``generate`` and ``convert`` share."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from nqea.errors import InstanceError

if TYPE_CHECKING:
    from nqea.instances.instance import Instance

FILE_HELP = (
    "The file to write: .txt (Billionnet-Soutif), .edges, .csv, .tsv, .xlsx, .json or .lp, with "
    ".gz to compress. Left out, standard output."
)
Format = Annotated[
    str | None,
    typer.Option(
        help="billionnet-soutif, edge-list, csv, tsv, xlsx, json or lp. Left out, by the suffix.",
        metavar="NAME",
    ),
]


def write_file(instance: "Instance", output: Path | None, format: str | None) -> None:
    """Write an instance, and print what its format cannot hold on standard error."""
    from nqea.files.write import losses, to_bytes, write_instance

    if output is not None and str(output) != "-":
        notes = write_instance(instance, output, format)
    else:
        format = format or (
            "json" if instance.item_names or instance.story else "billionnet-soutif"
        )
        if format == "xlsx" and sys.stdout.isatty():
            raise InstanceError("A workbook cannot be shown in a terminal. Name a file to write.")
        typer.echo(to_bytes(instance, format), nl=False)
        notes = losses(instance, format)
    for note in notes:
        typer.echo(f"Note: {note}", err=True)
