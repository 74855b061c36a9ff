"""The cloud: where the latest trials landed, seen from the best solution.

player/cloud.js makes the same dots and words for any other moment, from ``row_tables``.
"""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nqea.plots import style
from nqea.plots.run.sources import look_of
from nqea.solver.result import Result, timeline_of
from nqea.solver.trials import Trials
from nqea.words import counted

Part = dict[str, Any]

DOTS = 330
_SHADES = (0.25, 0.5, 0.9)  # of the oldest, the middle and the newest third
_NAMED_SHARE = 0.03  # a source with fewer of the dots gets no line of words
_A_ROW = 12  # the most trials that the player gets for one row of the record
_LOTS = np.random.default_rng(0).random(2**16)
_NO_TRIALS = "This run was saved without its trials.<br>Run it again to see them."


def cloud(result: Result, iteration: int, height: int = 300) -> style.Figure:
    """At this iteration. The axes hold the whole run, so that the cloud is seen to move."""
    trials = timeline_of(result).trials
    extent = extent_of(trials, result.instance.size)
    figure = cloud_of(trials.until(iteration)[-DOTS:], extent, height)
    if result.evaluations and not trials:
        figure["layout"]["annotations"].append(notice(_NO_TRIALS))
    return figure


def cloud_of(
    shown: Trials, extent: Sequence[float], height: int, fading: bool = True
) -> style.Figure:
    """There is a trace for each source, even if it has no dot now."""
    width, depth = extent
    top = depth / 5  # a larger gain stands here too, as one such would crowd all other dots
    third = 3 * np.arange(len(shown)) // max(1, len(shown)) if fading else np.full(len(shown), 1)
    traces = [
        _dots(name, shown[own], np.take(_SHADES, third[own]), top)
        for code, name in enumerate(shown.names)
        for own in [shown.source == code]
    ]
    words = _words(shown)
    best = {"type": "line", "xref": "paper", "x0": 0, "x1": 1, "y0": 0, "y1": 0, "layer": "below"}
    gain = {"text": "↑ a gain", "xref": "paper", "x": 1, "y": 0, "yanchor": "bottom"}
    step = _round_up(depth / 5)
    ticks = [-step * count for count in range(1, int(depth / step + 1.01))]
    labels = {"tickvals": [0, *ticks], "ticktext": ["best", *(f"−{-at:g} %" for at in ticks)]}
    figure = style.figure(
        traces or [{"x": [], "y": []}],
        style.axis("Items that differ from the best", range=[-0.06 * width, 1.03 * width]),
        style.axis("Profit", range=[-1.04 * depth, 1.15 * top], **labels),
        alt=" ".join(["Where the trials land.", *(f"{each['text']}." for each in words)]),
        height=height,
        showlegend=False,
        shapes=[best | {"line": {"color": style.BEST, "width": 1.5}}],
        annotations=[gain | {"showarrow": False, "font": {"color": style.BEST}}, *words],
    )
    figure["layout"]["meta"] |= {"dots": DOTS, "shades": _SHADES, "top": top}
    figure["layout"]["meta"]["named"] = _NAMED_SHARE
    return figure


def notice(text: str) -> Part:
    return {"text": text, "xref": "paper", "yref": "paper", "x": 0.5, "y": 0.5, "showarrow": False}


def lots(trials: Trials) -> NDArray:
    """A fixed random number for each, so that a choice of them is unbiased and stays put."""
    return _LOTS[trials.evaluation % _LOTS.size]


def row_tables(trials: Trials, since: int, iterations: NDArray) -> dict[str, NDArray]:
    """For each of these rows, the gains and a few other trials since the row before.

    A source counts from 1, and 0 is an empty place. ``loss`` is in hundredths of a percent, from
    10,000 for a trial that ties with the best.
    """
    trials = trials.until(iterations[-1])[len(trials.until(since)) :]
    row = np.searchsorted(iterations, trials.iteration)
    order = np.argsort(row + np.where(trials.gained, 0, lots(trials)), kind="stable")
    place = np.arange(len(trials)) - np.searchsorted(row, row)
    kept = place < _A_ROW
    cells, trials = (row[kept], place[kept]), trials[order[kept]]
    loss = 10_000 - np.ceil(100 * np.minimum(trials.percent, 100))
    tables = {}
    for name, values, kind in (
        ("source", trials.source + 1, np.uint8),
        ("distance", trials.distance, np.uint16),
        ("loss", loss, np.uint16),
    ):
        tables[name] = np.zeros((len(iterations), place[kept].max(initial=0) + 1), kind)
        tables[name][cells] = values
    return tables


def extent_of(trials: Trials, items: int) -> tuple[float, float]:
    """The farthest distance and the deepest loss that the chart shows."""
    percent, few = trials.percent, len(trials) < 50  # too few to tell how far the others will go
    width = max(trials.distance.max(initial=1), few * items / 2)
    depth = _round_up(max(-percent.min(initial=-0.1), few * 50))
    return _round_up(width), depth


def _round_up(value: float) -> float:
    unit = 10 ** math.floor(math.log10(value))
    return next(unit * each for each in (1, 1.5, 2, 3, 4, 5, 6, 8, 10) if unit * each >= value)


def _dots(source: str, trials: Trials, shades: NDArray, top: float) -> Part:
    """Trials on one spot make one larger dot, with the shade of the newest."""
    spots = np.column_stack([trials.distance, trials.percent.round(2)])[::-1]
    spots, newest, count = np.unique(spots, axis=0, return_index=True, return_counts=True)
    look = look_of(source)
    marker = {"size": (4 + 2 * np.sqrt(count)).round(1), "opacity": shades[::-1][newest]}
    marker |= {"color": look.colour, "symbol": look.symbol, "line": {"width": 0}}
    return {
        "type": "scatter",
        "mode": "markers",
        "name": look.label,
        "x": spots[:, 0].astype(int),
        "y": np.minimum(spots[:, 1], top),
        "customdata": spots[:, 1],
        "marker": marker,
        "hovertemplate": "%{fullData.name}: %{x} items away, %{customdata:+.2f} %<extra></extra>",
    }


def _words(shown: Trials) -> list[Part]:
    """Each source's median, in the lower left corner, and the repeats, above the best."""
    fair = shown.fair
    sources = {
        n: own for n, own in fair.by_source().items() if len(own) >= _NAMED_SHARE * len(fair)
    }

    def line(source: str, text: str, **place: Any) -> Part:
        look = {"font": {"color": look_of(source).colour}, "showarrow": False, "name": "moment"}
        return {"text": text, "xanchor": "left", "yanchor": "bottom", **look, **place}

    words: list[Part] = []
    for below, (name, own) in enumerate(reversed(sources.items())):
        losses = np.floor(100 * abs(own.percent)) / 100 + 1e-9  # rounded as the player has them
        distance, loss = (np.sort(each)[len(own) // 2] for each in (own.distance, losses))
        away = f"{counted(distance, 'item')} away, {loss:.{0 if loss >= 10 else 1}f} % lower"
        text = f"{look_of(name).label}: {away if distance else 'mostly on the best'}"
        words.insert(0, line(name, text, x=0, y=0, xref="paper", yref="paper", yshift=15 * below))
    repeats = {name: np.count_nonzero(own.distance == 0) for name, own in sources.items()}
    if any(repeats.values()):
        name = max(repeats, key=repeats.__getitem__)
        text = f"{look_of(name).label}: {repeats[name] / len(sources[name]):.0%} repeat the best"
        words.append(line(name, text.replace("%", " %"), x=0, y=0, xshift=22))
    return words
