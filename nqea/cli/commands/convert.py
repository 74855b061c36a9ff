"""``nqea convert``."""

from pathlib import Path
from typing import Annotated

import typer

from nqea.cli import instance_input as reading
from nqea.cli.instance_output import FILE_HELP, Format, write_file
from nqea.errors import InstanceError


def command(
    file: reading.File,
    output: Annotated[Path | None, typer.Argument(help=FILE_HELP, show_default=False)] = None,
    format: Format = None,
    capacity: reading.Capacity = None,
    pairs: reading.Pairs = None,
    symmetric: reading.Symmetric = None,
    encoding: reading.Encoding = None,
    decimal: reading.Decimal = None,
) -> None:
    """Write an instance in another format."""
    instance = reading.read_file(file, capacity, pairs, symmetric, encoding, decimal)
    if output and output.exists() and any(read and output.samefile(read) for read in (file, pairs)):
        raise InstanceError(f"{output} is the file being read. Name another file to write.")
    write_file(instance, output, format)
