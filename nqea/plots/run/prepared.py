"""Runs with their seeds computed ahead, for players that have no solver behind them."""

from collections import defaultdict
from typing import Any

from nqea.experiments.execute.experiment import Experiment
from nqea.experiments.plan.design import Design, make_design
from nqea.instances.instance import Instance
from nqea.plots.run.player_input import PlayerInput
from nqea.plots.run.scene import SEEDS, Spread, lanes_of, spread_of
from nqea.running.start import solve
from nqea.solver.settings import Settings
from nqea.teaching.races import ALGORITHM, entrants


def prepared_race(instance: Instance, settings: Settings, raced: str) -> dict[str, Any]:
    """One of RACES with its conclusion from many seeds, as plain data for ``playIn``."""
    experiment = Experiment(race_design(instance, settings, raced, SEEDS))
    for _ in experiment.run():
        pass
    return race_input(experiment, settings, raced).whole()


def race_design(instance: Instance, settings: Settings, raced: str, seeds: int) -> Design:
    configurations = {
        name: {"iterations": settings.iterations} | options | {"seed": None}
        for name, options in entrants(raced, settings).items()
    }
    return make_design(instance, configurations, seeds)


def race_input(
    experiment: Experiment, settings: Settings, raced: str, **shared: Any
) -> PlayerInput:
    """The race of a finished experiment from ``race_design``. ``shared`` is for its scenes."""
    (instance,) = experiment.design.instances
    results = {name: solve(instance, **each) for name, each in entrants(raced, settings).items()}
    finals = {name: each.best_profit[:, -1] for name, each in spreads_of(experiment).items()}
    shared.setdefault("seen", max(each.max().item() for each in finals.values()))
    return PlayerInput(lanes_of(results, raced == ALGORITHM, **shared), raced, finals)


def spreads_of(experiment: Experiment) -> dict[str, Spread]:
    """What each configuration did over its seeds."""
    outcomes = defaultdict(list)
    for task, outcome in experiment.finished():
        outcomes[experiment.design.cells[task.cell].name].append(outcome)
    return {
        name: spread_of([run.curve[:, [0, -1]].T for run in runs], max(r.iterations for r in runs))
        for name, runs in outcomes.items()
    }
