"""Every view of an experiment and of a tune, by name, for reports and notebooks."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

from nqea.experiments.judge.curves import curves
from nqea.experiments.judge.measures import MEASURES, ranked, telling_target
from nqea.experiments.judge.results import ResultTables
from nqea.experiments.judge.verdict import Verdict
from nqea.experiments.tuning.answer import Tuning
from nqea.experiments.tuning.effects import SETTINGS
from nqea.plots.captions import captioned, of_table
from nqea.plots.experiments import effects
from nqea.plots.experiments.pairs import pairs
from nqea.plots.experiments.progress import attainment, convergence, effort
from nqea.plots.experiments.spread import final_gaps
from nqea.plots.experiments.sweep import heatmap
from nqea.plots.style import Figure


class View(NamedTuple):
    title: str
    draw: Callable[[Any], Figure]


def _convergence(axis: str, results: ResultTables) -> Figure:
    return convergence(results, curves(results, axis))


def _attainment(results: ResultTables) -> Figure:
    return attainment(results, curves(results, "evaluations"), telling_target(results), 420)


def _heatmap(measure: str, results: ResultTables) -> Figure:
    return heatmap(results, ranked(results, measure))


def pairs_of(results: ResultTables, verdict: Verdict | None = None) -> Figure:
    figure = pairs(verdict or results.verdict)
    return captioned(figure, "Which pairs differ", of_table(results.balanced))


def _effect(name: str, tuning: Tuning) -> Figure:
    return of_a_tune(effects.effect(tuning.trials, name, 360), tuning)


def _importance(tuning: Tuning) -> Figure:
    return of_a_tune(effects.importance(tuning.importance, 260), tuning)


def of_a_tune(figure: Figure, tuning: Tuning | None) -> Figure:
    confirmed = of_table(tuning.runs) if tuning else ""
    caption = confirmed and f"The best was checked on new runs. {confirmed}"
    return captioned(figure, "The settings that a tune tried", caption)


_OF_A_GRID = {
    name: View(MEASURES[measure], partial(_heatmap, measure))
    for name, measure in (("heatmap", "mean_gap"), ("success", "hit_rate"), ("effort", "effort"))
}
_OF_A_LIST = {
    "convergence": View("Convergence", partial(_convergence, "evaluations")),
    "final_gaps": View("Final gaps", final_gaps),
    "time": View("Convergence by time", partial(_convergence, "seconds")),
    "target": View("Runs that reach a target", _attainment),
    "effort": View(
        MEASURES["effort"], lambda each: effort(each, ranked(each, "effort", test=False))
    ),
}
_PAIRS = View("Which pairs differ", pairs_of)
TUNING_VIEWS = {
    **{name: View(setting.label, partial(_effect, name)) for name, setting in SETTINGS.items()},
    "importance": View("Importance", _importance),
}


def views_of(results: ResultTables) -> dict[str, View]:
    """The views that suit this experiment, the main one first."""
    tested = {"pairs": _PAIRS} if results.verdict.method else {}
    return (_OF_A_GRID if results.design.is_grid else _OF_A_LIST) | tested
