"""The map of NO1 share against learning rate: Compare's sweep, as a panel of the player."""

import math
from collections.abc import Sequence
from typing import Any

from nqea.experiments.judge.results import ResultTables
from nqea.experiments.judge.words import restarts_note
from nqea.experiments.plan.design import Design, make_design
from nqea.instances.instance import Instance
from nqea.plots.experiments.sweep import gap_map
from nqea.solver.options import TABLE_III
from nqea.solver.settings import Settings, arguments_of, resolve
from nqea.words import counted

SHARES = (*sorted(TABLE_III), TABLE_III)
RATES = tuple(turns * math.pi for turns in (0, 0.0002, 0.0005, 0.001, 0.005, 0.01, 0.05))
_MAPPED = ("no1_share", "learning_rate")


def map_design(
    instance: Instance, settings: Settings, seeds: int, rates: Sequence[float] = RATES
) -> Design:
    """Each cell runs as ``solve`` does with these settings and the cell's two values."""
    base = arguments_of(settings) | {"iterations": settings.iterations}
    base |= dict.fromkeys(("seed", *_MAPPED))
    sweep = dict(zip(_MAPPED, (SHARES, rates), strict=True))
    return make_design(instance, {"NQEA": base}, seeds, sweep=sweep)


def values_of(design: Design) -> list[dict[str, Any]]:
    """Each cell's NO1 share and learning rate."""
    cells = [resolve(**cell.options) for cell in design.cells]
    return [{name: getattr(settings, name) for name in _MAPPED} for settings in cells]


def cell_of(design: Design, settings: Settings) -> int | None:
    wanted, cells = {name: getattr(settings, name) for name in _MAPPED}, values_of(design)
    return cells.index(wanted) if wanted in cells else None


def map_part(results: ResultTables) -> dict[str, Any]:
    """It works on an unfinished experiment too."""
    done, planned = results.balanced["seed"].nunique(), len(results.design.seeds)
    seeds = f"{done} of {planned} seeds so far" if done < planned else counted(done, "seed")
    advice = f"Click a cell, or use the arrow keys. {restarts_note(results.design)}".strip()
    return {
        "title": "Map of settings",
        "help": "Each cell is one NO1 share with one learning rate. Its number and its colour are "
        "the median gap over the seeds, on this instance: smaller and greener is better.",
        "note": f"Medians of {seeds}. {advice}",
        "figure": gap_map(results),
    }
