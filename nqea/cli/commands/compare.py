"""``nqea compare``."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from nqea.cli.instance_input import reading_from, with_reading_flags
from nqea.cli.many_runs import Files, Recipes, Scheduler, follow, instances_from
from nqea.cli.targets import check_targets
from nqea.running.algorithms import ALGORITHMS, NQEA

if TYPE_CHECKING:
    from nqea.experiments.execute.checkpoint import Checkpoint
    from nqea.experiments.execute.experiment import Experiment
    from nqea.experiments.judge.results import ResultTables

_CONFIG_HELP = (
    "What to run; repeat it for more. A set (fig3, schedules, rivals, ablations), a preset, a "
    f"rival ({', '.join(name for name in ALGORITHMS if name != NQEA)}), "
    'or "NAME: option=value ...". NQEA is `paper` unless you say otherwise, as with '
    "--sweep preset=faithful."
)
_SWEEP_HELP = (
    "Run each configuration with each of these values; repeat it for a grid. Write a "
    "schedule as 0.9/0.5/0.1. Among NO1 shares, `stages` is the paper's five."
)
_BUDGET_HELP = (
    "The budget, in evaluations: every run may value 21 × N + 1 solutions, as `paper` does in N "
    "iterations. `faithful` values 11 an iteration, so 1000 gives it 1,909 iterations. For the "
    'run that `nqea solve` makes, set them in the configuration: "NAME: iterations=1000".'
)
_OUTPUT_HELP = "Write one row a run as CSV. With it, an interrupted experiment resumes."
_IOH_HELP = "Write the runs in IOHprofiler's format, as a .zip file or a new folder."
_SHOWN_COLUMNS = ["Configuration", "Mean gap", "95 % interval", "Success", "Against marginal"]


@with_reading_flags
def command(
    files: Files = None,
    recipe: Recipes = None,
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
    scheduler: Scheduler = None,
    ioh: Annotated[Path | None, typer.Option(help=_IOH_HELP, metavar="PATH")] = None,
    **flags: Any,
) -> None:
    """Compare settings or algorithms over many seeds: by default, the ratios of Fig. 3."""
    from nqea.experiments.execute.checkpoint import Checkpoint
    from nqea.experiments.execute.experiment import Experiment
    from nqea.experiments.files import experiment_as_json, runs_as_csv
    from nqea.experiments.ioh import check_ioh_target, write_ioh
    from nqea.experiments.judge.advice import outlook
    from nqea.experiments.judge.results import ResultTables
    from nqea.experiments.plan.design import make_design
    from nqea.experiments.plan.spelling import parse_configurations, parse_sweep
    from nqea.files.output import write_whole

    reading = reading_from(flags, bool(files))
    targets = [path for path in (output, save, ioh) if path is not None]
    if ioh:
        check_ioh_target(ioh)
    check_targets(targets, [*(files or []), *filter(None, [reading.get("pairs")])])
    configurations, grid = parse_configurations(config or []), parse_sweep(sweep or [])
    instances = instances_from(files, recipe, reading)
    design = make_design(instances, configurations or None, seeds, iterations, grid)
    checkpoint = Checkpoint(Path(f"{targets[0]}.partial"), design) if targets else None
    experiment = checkpoint.experiment if checkpoint else Experiment(design)
    prospect, can_tell = outlook(design)
    typer.echo(prospect, err=True)
    _run(experiment, scheduler, checkpoint)
    results = ResultTables(experiment)
    if output:
        write_whole(output, runs_as_csv(results.runs))
    if save:
        write_whole(save, experiment_as_json(experiment))
    if ioh:
        write_ioh(results.runs, ioh)
    if checkpoint and not checkpoint.foreign_runs:
        checkpoint.path.unlink()
    _print(results)
    if not can_tell and len(design.cells) > 1 and results.balanced["instance"].nunique() > 1:
        typer.echo()
        for position, name in enumerate(design.instance_names):
            typer.echo(f"{name}: {ResultTables(experiment, only=position).verdict.sentence}")


def _run(experiment: "Experiment", scheduler: str | None, checkpoint: "Checkpoint | None") -> None:
    from nqea.experiments.compare import runs_done

    for note in checkpoint.notes if checkpoint else ():
        typer.echo(note, err=True)
    if experiment.done:
        typer.echo(f"Resuming: {runs_done(experiment)} are done.", err=True)
    advice = "With --output, an experiment can resume."
    if checkpoint:
        advice = "The same command resumes, on any scheduler or on none."
    follow(
        (checkpoint or experiment).run,
        scheduler,
        lambda: (runs_done(experiment), experiment.done / experiment.total),
        lambda: f"Stopped after {runs_done(experiment)}. {advice}",
    )


def _print(results: "ResultTables") -> None:
    from nqea.experiments.judge import words

    table = words.summary_table(results)[_SHOWN_COLUMNS].to_string(index=False)
    notes = [results.verdict.sentence, results.verdict.method, *words.caveats(results)]
    typer.echo("\n".join([words.scope(results), "", table, "", *filter(None, notes)]))
