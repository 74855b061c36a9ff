"""``nqea tune``."""

import json
import math
from contextlib import closing, nullcontext
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from nqea.cli.instance_input import read_file, reading_from, with_reading_flags
from nqea.cli.run_flags import options_from, with_run_flags
from nqea.errors import InputError

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from nqea.experiments.tuning.answer import Tuning
    from nqea.experiments.tuning.tuner import Tuner

_RECIPE_HELP = "Add a sample or a generated instance, such as table-v-100; repeat it for more."


@with_reading_flags
@with_run_flags
def command(
    files: Annotated[
        list[Path] | None, typer.Argument(help="The instances.", show_default=False)
    ] = None,
    recipe: Annotated[list[str] | None, typer.Option(help=_RECIPE_HELP, metavar="NAME")] = None,
    time_limit: Annotated[
        float, typer.Option(help="Seconds for the whole tune.", metavar="X")
    ] = 60,
    seed: Annotated[int, typer.Option(help="The seed of the whole tune.", metavar="N")] = 0,
    as_json: Annotated[bool, typer.Option("--json", help="Print the answer as JSON.")] = False,
    scheduler: Annotated[
        str | None, typer.Option(help="Run on this Dask cluster.", metavar="ADDRESS")
    ] = None,
    **flags: Any,
) -> None:
    """Find the best NO1 share and learning rate. The other flags set the baseline to beat."""
    from nqea.experiments.execute.cluster import cluster_executor
    from nqea.experiments.tuning.tuner import Tuner
    from nqea.instances.recipes import from_recipe

    if not files and not recipe:
        raise InputError("Give instance files or --recipe, such as --recipe table-v-100.")
    reading = reading_from(flags, has_files=bool(files))
    options = options_from(flags)
    instances = [read_file(file, **reading) for file in files or []]
    tuner = Tuner([*instances, *map(from_recipe, recipe or [])], options, time_limit, seed)
    with cluster_executor(scheduler) if scheduler else nullcontext() as executor:
        tuning = _run(tuner, executor)
    typer.echo(_as_json(tuning) if as_json else _as_text(tuning))


def _run(tuner: "Tuner", executor: "Executor | None") -> "Tuning":
    from rich.console import Console
    from rich.progress import Progress

    try:
        bar = Progress(console=Console(stderr=True), transient=True)
        with closing(tuner.steps(executor)) as steps, bar:
            task = bar.add_task(tuner.phase, total=1)
            for _ in steps:
                bar.update(task, completed=tuner.progress, description=tuner.phase)
    except KeyboardInterrupt:
        typer.echo("Stopped before any setting was confirmed.", err=True)
        raise typer.Exit(130) from None
    assert tuner.result
    return tuner.result


def _as_text(tuning: "Tuning") -> str:
    from nqea.experiments.plan.snippets import as_flags
    from nqea.experiments.tuning.effects import SETTINGS

    lines = [tuning.sentence, "", *tuning.notes]
    if shares := tuning.importance.items():
        listed = ", ".join(f"{SETTINGS[name].label} {100 * each:.0f} %" for name, each in shares)
        lines.append(f"The share of the variation that each setting explains: {listed}.")
    return "\n".join([*lines, "", f"For nqea solve: {' '.join(as_flags(tuning.options))}"])


def _as_json(tuning: "Tuning") -> str:
    measured = not math.isnan(tuning.gain)
    facts = {
        "sentence": tuning.sentence,
        "notes": tuning.notes,
        "improved": tuning.improved,
        "options": tuning.options,
        "gain": tuning.gain if measured else None,
        "interval": tuning.interval if measured else None,
        "importance": tuning.importance,
    }
    return json.dumps(facts, indent=2)
