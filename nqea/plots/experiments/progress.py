"""How runs advance as they spend their budget."""

from collections.abc import Collection

import numpy as np

from nqea.experiments.judge.curves import Curves
from nqea.experiments.judge.measures import Ranked, target_words
from nqea.experiments.judge.results import ResultTables
from nqea.plots import style
from nqea.plots.captions import captioned, of_table
from nqea.plots.experiments import look
from nqea.words import percent

MOST_BANDS = 3


def convergence(
    results: ResultTables, curves: Curves, height: int = 420, banded: Collection[str] | None = None
) -> style.Figure:
    """The paper's Fig. 3 over many runs: the median gap, in a band of the middle half.

    Many bands would hide each other. Unless ``banded`` names them, only the configurations whose
    medians are the best and the worst along the way then get one.
    """
    grid, lines = curves.grid, look.lines_of(results)
    if banded is None:
        banded = sorted(
            curves.gaps, key=lambda name: style.stretched(np.median(curves.gaps[name], 0)).mean()
        )
        banded = [banded[0], banded[-1]] if len(banded) > MOST_BANDS else banded
    bands, medians, finals = [], [], []
    for name, gaps in curves.gaps.items():
        low, median, high = np.percentile(gaps, [25, 50, 75], axis=0)
        shared = {"type": "scatter", "mode": "lines", "legendgroup": style.plain(name)}
        band = {
            "x": np.r_[grid, grid[::-1]],
            "y": style.stretched(np.r_[low, high[::-1]]),
            "fill": "toself",
            "fillcolor": style.translucent(lines[name]["color"], 0.14),
            "line": {"width": 0.8, "color": style.translucent(lines[name]["color"], 0.45)},
        }
        if name in banded:
            bands.append(shared | band | {"hoverinfo": "skip", "showlegend": False})
        curve: look.Part = {"name": style.plain(name), "x": grid, "y": style.stretched(median)}
        hover = "%{fullData.name}<br>median gap %{customdata:.3~r} % at %{x:,.4~r}<extra></extra>"
        curve |= {"line": lines[name] | {"width": 2.2}, "customdata": median, "legendrank": 1}
        medians.append(shared | curve | {"hovertemplate": hover})
        finals.append(f"{name} {percent(median[-1])}")
    ends = grid[[0, -1]].tolist()
    levels = [look.level(*baseline, ends) for baseline in look.baseline_gaps(results)]
    top = look.level(results.reference_name, 0, {"color": style.OPTIMUM, "width": 1.5}, ends)
    figure = style.figure(
        [*bands, *levels, top | {"showlegend": False}, *medians],
        look.budget_axis(curves.axis, grid),
        style.axis(look.gap_title(results), autorange="reversed", **look.gap_ticks()),
        alt=f"Median gap by {curves.axis}. At the end: {', '.join(finals)}.",
        height=height,
        legend=look.LEGEND_BELOW | {"tracegroupgap": 0, "traceorder": "normal"},
        uirevision=curves.axis,
    )
    return captioned(
        figure, "The median gap, in the middle half of the runs", of_table(results.balanced)
    )


def attainment(
    results: ResultTables, curves: Curves, target: float, height: int = 340
) -> style.Figure:
    """The share of runs that have come within ``target`` percent, at each budget."""
    lines = look.lines_of(results)
    shares = {name: 100 * (gaps <= target).mean(axis=0) for name, gaps in curves.gaps.items()}
    traces = [
        {
            "type": "scatter",
            "mode": "lines",
            "name": style.plain(name),
            "x": curves.grid,
            "y": share,
            "line": lines[name] | {"width": 2.2, "shape": "hv"},
            "hovertemplate": "%{fullData.name}<br>%{y:.0f} % of runs by %{x:,.4~r}<extra></extra>",
        }
        for name, share in shares.items()
    ]
    finals = ", ".join(f"{name} {share[-1]:.0f} %" for name, share in shares.items())
    title = f"Runs within {target:g} %" if target else "Runs with no gap"
    figure = style.figure(
        traces,
        look.budget_axis(curves.axis, curves.grid),
        style.axis(title, range=[-3, 103], ticksuffix=" %"),
        alt=f"{title} by {curves.axis}. At the end: {finals}.",
        height=height,
        legend=look.LEGEND_BELOW,
        showlegend=True,
        uirevision=curves.axis,
    )
    return captioned(figure, title, of_table(results.balanced))


def effort(results: ResultTables, ranked: Ranked, height: int = 340) -> style.Figure:
    """The evaluations that each configuration is expected to need for the target, fewest first."""
    scores, lines = ranked.scores.sort_values(kind="stable"), look.lines_of(results)
    lengths = {str(name): each if np.isfinite(each) else 0 for name, each in scores.items()}
    title = f"Evaluations to {target_words(ranked.target)}"
    figure = look.bars(
        lengths,
        list(map(look.effort, scores)),
        [lines[name]["color"] for name in lengths],
        style.axis(title, range=[0, 1.25 * max(*lengths.values(), 1)]),
        height,
    )
    return captioned(figure, "Expected effort", of_table(results.balanced))
