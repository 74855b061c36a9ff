"""NO1 share × learning rate as a map, for an experiment that ``is_grid``.

A point's customdata is the position of its cell in ``design.cells``. A cell with no runs is blank.
"""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nqea.experiments.judge.measures import MEASURES, Ranked, target_words
from nqea.experiments.judge.results import ResultTables
from nqea.experiments.judge.statistics import gaps_of
from nqea.experiments.plan.design import Design
from nqea.experiments.plan.grid import in_order, label_of
from nqea.plots import style
from nqea.plots.captions import captioned, of_table
from nqea.plots.experiments import look
from nqea.words import percent

_STRONGEST, _FAINTEST = 0.62, 0.14  # the cells are translucent, so that they suit both themes
_BEATS_GREEDY = "▲"


def gap_map(results: ResultTables, height: int = 340) -> style.Figure:
    """Each cell's median gap, with a mark where the median run beats marginal greedy."""
    runs, names = results.balanced, _names(results.design)
    runs = runs.assign(lead=runs["profit"] - runs["marginal_greedy"])
    medians = runs.groupby("configuration")[["gap_percent", "lead"]].median().reindex(names)
    gaps, beats = medians["gap_percent"].to_numpy(float), medians["lead"].to_numpy(float) > 0
    labels = [
        f"{_gap_label(gap)}<br>{_BEATS_GREEDY}" if beat else _gap_label(gap)
        for gap, beat in zip(gaps, beats, strict=True)
    ]
    title = f"Median gap, %. Green {_BEATS_GREEDY} beats marginal greedy"
    alt = (
        f"Median gap to the {results.reference_name}, by NO1 share and learning rate. "
        f"{beats.sum()} of the {len(names)} settings beat marginal greedy."
    )
    greedy = _greedy_shade(results, "median")
    return _map(results, -style.stretched(gaps), labels, title, greedy, alt=alt, height=height)


def heatmap(results: ResultTables, ranked: Ranked, height: int = 460) -> style.Figure:
    """Each cell's score, with frames around the best cell and those that tie with it."""
    names, places = _names(results.design), _places(results.design)

    def frame(name: str, **line: object) -> look.Part:
        y, x = np.argwhere(places == names.index(name))[0].tolist()
        corners = {"x0": x - 0.45, "x1": x + 0.45, "y0": y - 0.42, "y1": y + 0.42}
        return corners | {"type": "rect", "line": {"color": style.BEST} | line}

    title, shades, labels = _cells(results, ranked, ranked.scores.reindex(names).to_numpy(float))
    alt, frames = f"{MEASURES[ranked.measure]} by NO1 share and learning rate.", []
    if (verdict := ranked.verdict) and verdict.winner and np.nanmax(shades) > np.nanmin(shades):
        best = names.index(verdict.winner)
        alt += f" The best cell is {verdict.winner}, with {labels[best]}."
        labels[best] = f"<b>{labels[best]}</b>"
        frames = [frame(name, width=1, dash="dot") for name in verdict.ties]
        frames.append(frame(verdict.winner, width=3))
    greedy = _greedy_shade(results, "mean") if ranked.measure == "mean_gap" else None
    return _map(results, shades, labels, title, greedy, alt=alt, height=height, shapes=frames)


def _greedy_shade(results: ResultTables, average: str) -> float | None:
    if results.balanced.empty:
        return None
    return -float(style.stretched(gaps_of(results.balanced, "marginal_greedy").agg(average)))


def _colours(shades: NDArray, greedy: float | None) -> look.Part:
    """Green above greedy, grey level with it and red below. With no greedy, all are green."""
    filled = shades[~np.isnan(shades)] if not np.isnan(shades).all() else np.zeros(1)
    level = filled.min() - 1e-3 if greedy is None else greedy
    low, high = min(filled.min(), level - 1e-3), max(filled.max(), level + 1e-3)
    stops = [
        (low, style.ALERT, _STRONGEST),
        (level - 2e-9, style.ALERT, _FAINTEST),
        (level - 1e-9, style.GREEDY, _FAINTEST),
        (level + 1e-9, style.GREEDY, _FAINTEST),
        (level + 2e-9, style.OPTIMUM, _FAINTEST),
        (high, style.OPTIMUM, _STRONGEST),
    ]
    scale = [[(at - low) / (high - low), style.translucent(c, a)] for at, c, a in stops]
    return {"colorscale": scale, "zmin": low, "zmax": high}


def _map(
    results: ResultTables,
    shades: NDArray,
    labels: list[str],
    title: str,
    greedy: float | None,
    **layout: Any,
) -> style.Figure:
    """``shades`` (higher is better) and ``labels`` are in the order of the design's cells."""
    design, places = results.design, _places(results.design)
    trace = {
        "type": "heatmap",
        "z": shades[places].tolist(),
        "text": np.where(np.isnan(shades), "", labels)[places].tolist(),
        "texttemplate": "%{text}",
        "hovertext": np.array(_hover(results))[places].tolist(),
        "hovertemplate": "%{hovertext}<extra></extra>",
        "hoverongaps": False,
        "customdata": places.tolist(),
        **_colours(shades, greedy),
        "showscale": False,
        "xgap": 2,
        "ygap": 2,
    }
    shares, rates = (
        [label_of(option, value) for value in in_order(values)]
        for option, values in design.sweep.items()
    )
    rows = [share.replace(" stages", "<br>stages") for share in shares]
    figure = style.figure(
        [trace],
        look.named_axis("Learning rate", rates, range=[-0.5, len(rates) - 0.5]),
        look.named_axis("NO1 share", rows, range=[len(rows) - 0.5, -0.5]),
        title={"text": title, "font": {"size": 13}, "x": 0.5, "xref": "paper"},
        margin={"l": 8, "r": 8, "t": 30, "b": 8},
        **layout,
    )
    return captioned(figure, "Map of settings", of_table(results.balanced))


def _names(design: Design) -> list[str]:
    return [cell.name for cell in design.cells]


def _places(design: Design) -> NDArray[np.int64]:
    """The cells' positions as they are drawn: a row for each share, a column for each rate."""
    rows, columns = (list(map(each.index, in_order(each))) for each in design.sweep.values())
    return np.add.outer(len(columns) * np.array(rows), columns)


def _hover(results: ResultTables) -> list[str]:
    names = _names(results.design)
    if results.balanced.empty:
        return [""] * len(names)
    rows = results.summary.reindex(names)[["runs", "median_gap", "mean_gap", "hit_rate"]]
    return [
        ""
        if math.isnan(runs)
        else f"{style.plain(name)}<br>median gap {percent(median)}, mean {percent(mean)}"
        f"<br>{100 * rate:.0f} % of {runs:,.0f} runs reach the {results.reference_name}"
        for name, runs, median, mean, rate in rows.itertuples()
    ]


def _cells(
    results: ResultTables, ranked: Ranked, values: NDArray
) -> tuple[str, NDArray, list[str]]:
    """The title, each cell's shade and each cell's text."""
    if ranked.measure == "mean_gap":
        title = f"Mean gap to {results.reference_name}, %. Green beats marginal greedy"
        return title, -style.stretched(values), list(map(_gap_label, values))
    if ranked.measure == "hit_rate":
        title = f"Runs that reach the {results.reference_name}, %"
        return title, values, [f"{100 * share:.0f}" for share in values]
    worst = values[np.isfinite(values)].max(initial=1)
    shades = -np.log(np.minimum(values, 2 * worst))
    return f"Evaluations to {target_words(ranked.target)}", shades, list(map(look.effort, values))


def _gap_label(gap: float) -> str:
    """Five characters at most, so that it fits a cell on a phone."""
    if 0 < gap < 0.01:
        return f"{gap:.3f}" if gap >= 0.001 else "&lt;.001"
    return f"{gap:.2g}" if gap < 10 else f"{gap:.0f}"
