"""``nqea compare``."""

from contextlib import closing, nullcontext
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from nqea.cli import instance_input
from nqea.cli.targets import check_targets
from nqea.errors import InputError

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from nqea.experiments.experiment import Experiment
    from nqea.experiments.results import ResultTables

_CONFIG_HELP = (
    "What to run; repeat it for more. A set (fig3, rivals, ablations), a preset, a rival (qea, "
    'genetic, annealing, random), or "NAME: option=value option=value".'
)
_RECIPE_HELP = "Add a sample or a generated instance, such as table-v-100; repeat it for more."
_SWEEP_HELP = "Run each configuration with each of these values; repeat it for a grid."
_BUDGET_HELP = "Every run may value as many solutions as `paper` does in this many iterations."
_OUTPUT_HELP = "Write one row a run as CSV. With it, an interrupted experiment resumes."
_SHOWN_COLUMNS = ["Configuration", "Mean gap", "95 % interval", "Success", "Against marginal"]


def command(
    files: Annotated[
        list[Path] | None, typer.Argument(help="The instances.", show_default=False)
    ] = None,
    recipe: Annotated[list[str] | None, typer.Option(help=_RECIPE_HELP, metavar="NAME")] = None,
    seeds: Annotated[int, typer.Option(help="Runs of each configuration.", metavar="N")] = 30,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", help=_OUTPUT_HELP, metavar="FILE")
    ] = None,
    config: Annotated[
        list[str] | None, typer.Option(help=_CONFIG_HELP, metavar="WHAT", show_default="fig3")
    ] = None,
    sweep: Annotated[
        list[str] | None, typer.Option(help=_SWEEP_HELP, metavar="OPTION=A,B,...")
    ] = None,
    iterations: Annotated[int, typer.Option(help=_BUDGET_HELP, metavar="N")] = 1000,
    save: Annotated[
        Path | None, typer.Option(help="Write a file that the Compare page opens.", metavar="FILE")
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option(help="Run on this Dask cluster.", metavar="ADDRESS")
    ] = None,
    capacity: instance_input.Capacity = None,
    symmetric: instance_input.Symmetric = None,
    encoding: instance_input.Encoding = None,
    decimal: instance_input.Decimal = None,
) -> None:
    """Compare settings or algorithms over many seeds: by default, the ratios of Fig. 3."""
    from nqea.experiments.checkpoint import read_checkpoint
    from nqea.experiments.cluster import cluster_executor
    from nqea.experiments.design import make_design
    from nqea.experiments.experiment import Experiment
    from nqea.experiments.files import experiment_as_json, runs_as_csv
    from nqea.experiments.results import ResultTables
    from nqea.experiments.spelling import parse_configurations, parse_sweep
    from nqea.instances.recipes import from_recipe

    files = files or []
    if not files and not recipe:
        raise InputError("Give instance files or --recipe, such as --recipe table-v-100.")
    if not files:
        instance_input.check_unused(capacity, symmetric, encoding, decimal)
    targets = [path for path in (output, save) if path is not None]
    check_targets(targets, files)
    configurations, grid = parse_configurations(config or []), parse_sweep(sweep or [])
    instances = [
        instance_input.read_file(file, capacity, None, symmetric, encoding, decimal)
        for file in files
    ]
    instances += map(from_recipe, recipe or [])
    design = make_design(instances, configurations or None, seeds, iterations, grid)
    checkpoint = Path(f"{targets[0]}.partial") if targets else None
    experiment = Experiment(design, read_checkpoint(checkpoint) if checkpoint else None)
    with cluster_executor(scheduler) if scheduler else nullcontext() as executor:
        _run(experiment, executor, checkpoint)
    results = ResultTables(experiment)
    if output:
        output.write_bytes(runs_as_csv(results.runs))
    if save:
        save.write_bytes(experiment_as_json(experiment))
    if checkpoint:
        checkpoint.unlink()
    _print(results)


def _run(experiment: "Experiment", executor: "Executor | None", checkpoint: Path | None) -> None:
    from rich import progress
    from rich.console import Console

    from nqea.experiments.checkpoint import run_with_checkpoint

    if experiment.done:
        typer.echo(
            f"Resuming: {experiment.done:,} of {experiment.total:,} runs are done.", err=True
        )
    keys = (
        run_with_checkpoint(experiment, executor, checkpoint)
        if checkpoint
        else experiment.run(executor)
    )
    columns = (*progress.Progress.get_default_columns(), progress.MofNCompleteColumn())
    try:
        with closing(keys), progress.Progress(*columns, console=Console(stderr=True)) as bar:
            task = bar.add_task("Runs", total=experiment.total, completed=experiment.done)
            for _ in keys:
                bar.update(task, completed=experiment.done)
    except KeyboardInterrupt:
        advice = (
            "The same command resumes."
            if checkpoint
            else "With --output, an experiment can resume."
        )
        typer.echo(
            f"Stopped after {experiment.done:,} of {experiment.total:,} runs. {advice}", err=True
        )
        raise typer.Exit(130) from None


def _print(results: "ResultTables") -> None:
    from nqea.experiments import words

    table = words.summary_table(results)[_SHOWN_COLUMNS].to_string(index=False)
    notes = [results.verdict.sentence, results.verdict.method, *words.caveats(results)]
    typer.echo("\n".join([words.scope(results), "", table, "", *filter(None, notes)]))
