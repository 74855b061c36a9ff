"""The app's views as Plotly figures, for notebooks and scripts."""

import json
from collections.abc import Callable, Iterable, Mapping
from copy import copy
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

import pandas as pd

from nqea.baselines.greedy import RULES, greedy
from nqea.errors import InputError, OptionError
from nqea.experiments.judge.from_table import comparable
from nqea.experiments.judge.results import ResultTables
from nqea.experiments.tuning.answer import Tuning
from nqea.instances.instance import Instance
from nqea.plots.captions import captioned, dressed, of_results
from nqea.plots.encode import to_json
from nqea.plots.experiments.views import TUNING_VIEWS, views_of
from nqea.plots.instance import profit_heatmap, weight_against_profit
from nqea.plots.play import check_results
from nqea.plots.run import over_seeds
from nqea.plots.run.catalogue import VIEWS
from nqea.plots.run.race import race_curves
from nqea.plots.run.reach import reach
from nqea.plots.run.scene import lanes_of
from nqea.plots.story import story_figure
from nqea.plots.style import SERIES, Figure
from nqea.solver.options import NQEA
from nqea.solver.result import Result

if TYPE_CHECKING:
    from plotly import graph_objects

Views = dict[str, Callable[[], Any]]
Named = Mapping[str, Result | Iterable[Result]]
_LEAST_HEIGHT = 400  # the app packs several charts on a screen


def plot(
    x: Instance | Result | Named | pd.DataFrame | Tuning,
    view: str | None = None,
    *,
    size: str | None = None,
) -> "graph_objects.Figure":
    """One of the app's charts. With no ``view``, it is the first that is listed here.

    An instance: "profits", "items", and, if it has a map or a graph, "story".
    A result of ``solve``: "best_profit", "trials", "reach", "qubits_now", "qubit_history",
    "improvements", "settling" and "story". A rival's has the first three, and the next two if it
    has chances.
    A dict from names to a result or a list of results: "best_profit", "reach" and, for NQEA,
    "settling". A list is drawn as its median and its middle half.
    A table from ``compare``: "convergence", "final_gaps", "time", "target", "effort" and "pairs".
    For a sweep of NO1 shares and learning rates, "heatmap" comes first, and there is "success".
    An answer of ``tune``: "learning_rate", "mean_share", "share_change" and "importance".

    ``size`` is "slide" (16:9) or "paper" (one column). It gives the figure that size, readable
    type, a white background, a title, and a caption with the instance, the preset and the seeds.
    """
    views: Views
    if isinstance(x, Instance):
        views = _instance_views(x)
    elif isinstance(x, Result):
        views = _run_views(x)
    elif isinstance(x, Mapping):
        views = _seed_views(x, view)
    elif isinstance(x, pd.DataFrame):
        views = _experiment_views(comparable(x))
    elif isinstance(x, Tuning):
        views = {name: partial(each.draw, x) for name, each in TUNING_VIEWS.items()}
    else:
        advice = " For a Run, pass run.result()." if hasattr(x, "result") else ""
        raise TypeError(
            "Expected an Instance, a Result, a dict of results by name, the table from compare or "
            f"the answer of tune, not {type(x).__name__}.{advice}"
        )
    if view is not None and view not in list(views):
        raise OptionError(f"view is {view!r}; here it can be one of {', '.join(views)}.")
    return _plotly_figure(views[view or next(iter(views))](), size)


def _plotly_figure(figure: Figure, size: str | None) -> "graph_objects.Figure":
    from plotly import graph_objects, io  # here, so that the rest of the library does without it

    layout = json.loads(to_json(figure["layout"]))  # Plotly misreads a NumPy array of one number
    if size is None:
        layout["height"] = max(layout["height"], _LEAST_HEIGHT)
    else:
        layout = dressed(figure["data"], layout, size)
    if size or io.templates.default == "plotly":  # a template that the user has chosen stays
        layout["template"] = "plotly_white"
    return graph_objects.Figure(figure["data"], layout)


def _instance_views(instance: Instance) -> Views:
    def items() -> Figure:
        picks = {rule: greedy(instance, rule).selected for rule in RULES}
        return weight_against_profit(instance, picks, not instance.item_profits.any())

    views: Views = {"profits": partial(profit_heatmap, instance), "items": items}
    if instance.story:
        views["story"] = lambda: story_figure(instance, greedy(instance).selected)
    return views


def _run_views(result: Result) -> Views:
    instance = result.instance
    (scene,) = (lanes := lanes_of({"Best so far": result})).values()
    views: Views = {
        name.replace("-", "_"): partial(each.draw, scene, False) for name, each in VIEWS.items()
    }
    if result.algorithm != NQEA:  # it has no operators, and perhaps no chances
        chances = ("qubits_now", "qubit_history") * (result.probabilities is not None)
        curve = partial(race_curves, lanes, SERIES, log_gap=False)
        views = {"best_profit": curve} | {
            name: views[name] for name in ("trials", "reach", *chances)
        }
    if instance.story:
        views["story"] = partial(story_figure, instance, result.selected)
    return _of_runs(views, [result])


def _seed_views(named: Named, view: str | None) -> Views:
    """Profits can be set side by side only on one instance."""
    listed = {
        str(name): list(runs) if isinstance(runs, Iterable) else [runs]
        for name, runs in named.items()
    }
    if empty := [name for name, runs in listed.items() if not runs]:
        raise InputError(f"{empty[0]!r} has no results.")
    pairs = [(name, run) for name, runs in listed.items() for run in runs]
    check_results(pairs, one_instance=view in (None, "best_profit"))
    draws: dict[str, Callable[..., Figure]] = {
        "best_profit": over_seeds.best_profits,
        "reach": reach,
    }
    if all(run.algorithm == NQEA for _, run in pairs):
        draws["settling"] = over_seeds.settling
    lanes = over_seeds.seeds_of(listed)
    views: Views = {name: partial(draw, lanes) for name, draw in draws.items()}
    return _of_runs(views, [run for _, run in pairs])


def _of_runs(views: Views, results: list[Result]) -> Views:
    def draw(name: str) -> Figure:
        view, caption = VIEWS.get(name.replace("_", "-")), of_results(results)
        if name in ("trials", "qubits_now", "improvements"):  # these show one moment
            caption += f" At iteration {results[0].iterations:,}."
        return captioned(views[name](), view.title if view else "The best solution", caption)

    return {name: partial(draw, name) for name in views}


def _experiment_views(results: ResultTables) -> Views:
    """A grid has its own views first, and then those of a plain list of configurations."""
    as_list = copy(results)
    as_list.design = replace(results.design, sweep={})
    views: Views = {}
    for shown in (results, as_list) if results.design.is_grid else (results,):
        for name, view in views_of(shown).items():
            views.setdefault(name, partial(view.draw, shown))
    return views
