"""What the commands that do many runs share: their instances, and runs behind a bar."""

from collections.abc import Callable, Generator
from concurrent.futures import Executor
from contextlib import closing, nullcontext
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from nqea.cli.instance_input import read_file
from nqea.errors import InputError

if TYPE_CHECKING:
    from nqea.instances.instance import Instance

_RECIPE_HELP = "Add a sample or a generated instance, such as table-v-100; repeat it for more."
Files = Annotated[list[Path] | None, typer.Argument(help="The instances.", show_default=False)]
Recipes = Annotated[list[str] | None, typer.Option(help=_RECIPE_HELP, metavar="NAME")]
Scheduler = Annotated[str | None, typer.Option(help="Run on this Dask cluster.", metavar="ADDRESS")]


def instances_from(files: Files, recipes: Recipes, reading: dict[str, Any]) -> "list[Instance]":
    from nqea.files.recipes import from_recipe

    if not files and not recipes:
        raise InputError("Give instance files or --recipe, such as --recipe table-v-100.")
    return [*(read_file(file, **reading) for file in files or []), *map(from_recipe, recipes or [])]


def follow(
    work: Callable[[Executor | None], Generator[Any, None, None]],
    scheduler: str | None,
    status: Callable[[], tuple[str, float]],
    stopped: Callable[[], str],
) -> None:
    """``status`` gives the bar's words and share. ``stopped`` is said if the work is cut off."""
    from rich.console import Console
    from rich.progress import Progress

    from nqea.experiments.execute.cluster import cluster_executor
    from nqea.experiments.execute.executor_errors import ExecutorLost

    bar = Progress(console=Console(stderr=True))
    with cluster_executor(scheduler) if scheduler else nullcontext() as executor:
        try:
            with closing(work(executor)) as steps, bar:
                task = bar.add_task(status()[0], total=1)
                for _ in chain(steps, [None]):  # the bar stays on screen, so it must show the end
                    words, share = status()
                    bar.update(task, description=words, completed=share)
        except KeyboardInterrupt:
            typer.echo(stopped(), err=True)
            raise typer.Exit(130) from None
        except ExecutorLost as error:
            raise InputError(f"{error} {stopped()}") from None
