"""``nqea solve``."""

from pathlib import Path
from typing import Annotated, Any

import typer

from nqea.cli.instance_input import File, Recipe, one_instance, reading_from, with_reading_flags
from nqea.cli.run_flags import options_from, with_rival_flags, with_run_flags
from nqea.errors import OptionError
from nqea.running.algorithms import ALGORITHMS, NQEA, checked_options

_EXACT_SECONDS = 60


@with_reading_flags
@with_rival_flags
@with_run_flags
def command(
    file: File = None,
    recipe: Recipe = None,
    algorithm: Annotated[
        str,
        typer.Option(
            metavar="NAME",
            help=f"One of {', '.join(ALGORITHMS)}. For all but nqea, an iteration is 21 "
            "evaluations, as in compare, and --patience restarts those that have a population.",
        ),
    ] = NQEA,
    exact: Annotated[
        bool,
        typer.Option(
            "--exact",
            help=f"Prove the optimum, or bound it after --time-limit ({_EXACT_SECONDS} s).",
        ),
    ] = False,
    as_json: Annotated[bool, typer.Option("--json", help="Print the result as JSON.")] = False,
    save: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Save the run, to open in the app.")
    ] = None,
    change: Annotated[
        list[str] | None,
        typer.Option(metavar="N:OPTION=VALUE", help="Change an option after N iterations."),
    ] = None,
    pause_at: Annotated[
        int | None,
        typer.Option(min=0, metavar="N", help="Stop after N iterations, keeping the stages."),
    ] = None,
    **flags: Any,
) -> None:
    """Solve an instance with NQEA, with another algorithm, or exactly."""
    from nqea.cli import solution_text
    from nqea.running.start import start
    from nqea.solver.cues import advance_with, parse_cues
    from nqea.solver.run import Run
    from nqea.solver.run_file import save_run

    reading = reading_from(flags, has_files=recipe is None or file is not None)
    checked_options(algorithm, {})
    options, cues = options_from(flags, algorithm), parse_cues(change or [])
    if cues and algorithm != NQEA:
        raise OptionError(f"--change is for nqea; the options of {algorithm} stay as they are.")
    instance = one_instance(file, recipe, reading, [save] if save else [])

    if exact:
        from nqea.exact.prove import solve_exact

        seconds = options.pop("time_limit", _EXACT_SECONDS)
        others = {"save": save, "change": change or None, "pause_at": pause_at} | options
        others["algorithm"] = None if algorithm == NQEA else algorithm
        if given := [name for name, value in others.items() if value is not None]:
            raise OptionError(f"--{given[0].replace('_', '-')} has no meaning with --exact.")
        facts = solution_text.proof_facts(instance, solve_exact(instance, seconds))
    else:
        run = start(instance, algorithm, **options)
        if isinstance(run, Run):
            advance_with(run, cues, pause_at)
        else:
            run.advance(pause_at)
        if cues and pause_at is None:
            typer.echo(f"Note: the run ended before the change {cues[0]}.", err=True)
        result = run.result()
        if save is not None:
            save_run(result, save)
        facts = solution_text.run_facts(result)
    for note in facts["notes"]:
        typer.echo(f"Note: {note}", err=True)
    typer.echo(solution_text.as_json(facts) if as_json else solution_text.as_text(facts))
