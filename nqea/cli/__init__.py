"""The ``nqea`` command. Each module in ``commands`` is one subcommand, named after it."""

import sys
from importlib import import_module
from pkgutil import iter_modules

import typer

from nqea.cli import commands
from nqea.errors import InputError


def build() -> typer.Typer:
    cli = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False)

    @cli.callback()
    def nqea() -> None:
        """A quantum-inspired evolutionary algorithm for the Quadratic Knapsack Problem."""

    for module in iter_modules(commands.__path__):
        cli.command(module.name)(import_module(f"{commands.__name__}.{module.name}").command)
    return cli


def main() -> None:
    """Run the command line. Bad input ends it with one message and exit status 1."""
    try:
        build()(prog_name="nqea")
    except InputError as error:
        sys.exit(f"Error: {error}")
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        sys.exit(f"Error: {place}{error.strerror or error}")
