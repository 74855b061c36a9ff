"""``nqea tune``."""

import json
import math
from typing import TYPE_CHECKING, Annotated, Any

import typer

from nqea.cli.instance_input import reading_from, with_reading_flags
from nqea.cli.many_runs import Files, Recipes, Scheduler, follow, instances_from
from nqea.cli.run_flags import options_from, with_run_flags

if TYPE_CHECKING:
    from nqea.experiments.tuning.answer import Tuning


@with_reading_flags
@with_run_flags
def command(
    files: Files = None,
    recipe: Recipes = None,
    time_limit: Annotated[
        float, typer.Option(help="Seconds for the whole tune.", metavar="X")
    ] = 60,
    seed: Annotated[int, typer.Option(help="The seed of the whole tune.", metavar="N")] = 0,
    as_json: Annotated[bool, typer.Option("--json", help="Print the answer as JSON.")] = False,
    scheduler: Scheduler = None,
    **flags: Any,
) -> None:
    """Find the best NO1 share and learning rate. The other flags set the baseline to beat."""
    from nqea.experiments.tuning.tuner import Tuner

    reading, options = reading_from(flags, has_files=bool(files)), options_from(flags)
    tuner = Tuner(instances_from(files, recipe, reading), options, time_limit, seed)
    stopped = "Stopped before any setting was confirmed."
    follow(tuner.steps, scheduler, lambda: (tuner.phase, tuner.progress), lambda: stopped)
    assert tuner.result
    typer.echo(_as_json(tuner.result) if as_json else _as_text(tuner.result))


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
