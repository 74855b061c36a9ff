"""``nqea convert``."""

from pathlib import Path
from typing import Annotated, Any

import typer

from nqea.cli.instance_input import read_file, reading_from, with_reading_flags
from nqea.cli.instance_output import FILE_HELP, Format, write_file
from nqea.errors import InstanceError


@with_reading_flags
def command(
    file: Annotated[Path, typer.Argument(help="An instance, in any format.", show_default=False)],
    output: Annotated[Path | None, typer.Argument(help=FILE_HELP, show_default=False)] = None,
    format: Format = None,
    **flags: Any,
) -> None:
    """Write an instance in another format."""
    reading = reading_from(flags)
    instance = read_file(file, **reading)
    sources = [path.expanduser() for path in (file, reading.get("pairs")) if path]
    if output and output.expanduser().exists() and any(map(output.expanduser().samefile, sources)):
        raise InstanceError(f"{output} is the file being read. Name another file to write.")
    write_file(instance, output, format)
