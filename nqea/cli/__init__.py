"""The ``nqea`` command. Each module in ``commands`` is one subcommand, named after it."""

import io
import sys
from importlib import import_module
from pkgutil import iter_modules
from typing import Annotated

import typer

from nqea import __version__
from nqea.cli import commands
from nqea.errors import InputError


def build(wanted: str = "") -> typer.Typer:
    """With the ``wanted`` subcommand alone if there is one, so that the others need not load."""
    cli = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False)

    version_flag = typer.Option("--version", callback=_print_version, help="Print the version.")

    @cli.callback()
    def nqea(version: Annotated[bool, version_flag] = False) -> None:
        """A quantum-inspired evolutionary algorithm for the Quadratic Knapsack Problem."""

    names = [module.name for module in iter_modules(commands.__path__)]
    for name in [wanted] if wanted in names else names:
        cli.command(name)(import_module(f"{commands.__name__}.{name}").command)
    return cli


def main() -> None:
    """Run the command line. Bad input ends it with one message and exit status 1."""
    for stream in (sys.stdout, sys.stderr):
        _print_any_letter(stream)
    try:
        build(*sys.argv[1:2])(prog_name="nqea")
    except InputError as error:
        sys.exit(f"Error: {error}")
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        sys.exit(f"Error: {place}{error.strerror or error}")


def _print_version(wanted: bool) -> None:
    if wanted:
        typer.echo(f"nqea {__version__}")
        raise typer.Exit


def _print_any_letter(stream: object) -> None:
    """Windows redirects output in a code page with no π or Δ. Files and pipes get UTF-8 instead."""
    if isinstance(stream, io.TextIOWrapper):
        stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="replace")
