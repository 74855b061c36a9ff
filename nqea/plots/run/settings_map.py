"""The map of NO1 share against learning rate: Compare's sweep, as a panel of the player."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nqea.experiments.judge.results import ResultTables
from nqea.experiments.judge.words import restarts_note
from nqea.experiments.plan.design import Design, make_design
from nqea.experiments.plan.grid import in_order, label_of
from nqea.instances.instance import Instance
from nqea.plots.experiments.sweep import gap_map
from nqea.solver.options import TABLE_III
from nqea.solver.schedule import compact
from nqea.solver.settings import Settings, arguments_of, resolve
from nqea.words import counted, listed, percent

SHARES = (*sorted(TABLE_III), TABLE_III)
RATES = tuple(turns * math.pi for turns in (0, 0.0002, 0.0005, 0.001, 0.005, 0.01, 0.05))
_BEST = 1 / 6  # of the cells make the best region, unless more tie for the first place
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
        "the median gap over the seeds, on this instance: smaller is better. Green cells beat "
        "marginal greedy, red ones lose to it, and grey ones tie with it.",
        "note": f"Medians of {seeds}. {advice}",
        "finding": too_easy(results) or _best_region(results) if done == planned else "",
        "figure": gap_map(results),
    }


def too_easy(results: ResultTables) -> str:
    """Empty unless every cell's median has no gap."""
    if medians_of(results).any():
        return ""
    return (
        f"Every cell's median is the {results.reference_name}, so this instance is too easy to "
        "tell settings apart. Try fewer iterations."
    )


def _best_region(results: ResultTables) -> str:
    medians = medians_of(results)
    if np.ptp(medians) == 0:
        return f"All settings tie, with a median gap of {percent(medians[0])}."
    few = [gap for gap in medians if np.mean(medians <= gap) <= _BEST]
    limit = max(few, default=medians.min())
    best = [
        cell for cell, gap in zip(values_of(results.design), medians, strict=True) if gap <= limit
    ]

    def span(name: str) -> str:
        values = in_order({compact(cell[name]) for cell in best})
        fixed = [label_of(name, value) for value in values if not isinstance(value, tuple)]
        staged = [label_of(name, value) for value in values if isinstance(value, tuple)]
        return listed(
            [" to ".join(dict.fromkeys(fixed[:1] + fixed[-1:]))] * bool(fixed) + staged, "or"
        )

    which = f"The {len(best)} best cells have" if len(best) > 1 else "The best cell has"
    return f"{which} an NO1 share of {span('no1_share')}, and a rate of {span('learning_rate')}."


def medians_of(results: ResultTables) -> NDArray:
    names = [cell.name for cell in results.design.cells]
    return results.summary["median_gap"].reindex(names).to_numpy(float)
