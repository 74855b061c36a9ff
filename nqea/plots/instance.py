"""What an instance looks like: its profit matrix, and its items' weights against their profits."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nqea.instances.instance import Instance
from nqea.plots import style
from nqea.plots.captions import captioned, of_instance
from nqea.plots.style import Figure

MOST_CELLS = 250  # along one side; a larger matrix is shown in blocks
_MOST_WRITTEN = 12
_HEIGHT = 440
_BLUE = "#2a8fd0"  # light enough for text on it, in either theme
_PICKS = {"diagonal": ("square-open", 1.9), "marginal": ("circle-open", 2.7)}


def block_side(instance: Instance) -> int:
    """How many items share one row of the heatmap."""
    return -(-instance.size // MOST_CELLS)


def profit_heatmap(instance: Instance) -> Figure:
    """Each pair's whole profit in both of its cells, and own profits on the diagonal."""
    side, cells = block_side(instance), _block_means(instance)
    trace: dict[str, Any] = {
        "type": "heatmap",
        "z": cells.astype(np.float32) if side > 1 else cells,
        "zmin": 0,
        "zmax": _darkest(cells, side),
        "colorscale": [[0, style.translucent(_BLUE, 0.04)], [1, _BLUE]],
        "colorbar": {"thickness": 10, "outlinewidth": 0, "len": 0.8},
        "hovertemplate": "%{y} with %{x}: %{z:,.12~g}<extra></extra>",
    }
    axis: dict[str, Any] = {"showgrid": False, "constrain": "domain"}
    title = "Item"
    if side > 1:
        trace["x"] = trace["y"] = side * np.arange(len(cells)) + (side - 1) / 2
        trace["hovertemplate"] = "Around %{y:.0f} with %{x:.0f}: mean %{z:,.4~g}<extra></extra>"
    elif instance.item_names:
        trace["x"] = trace["y"] = [style.plain(name) for name in instance.item_names]
        short = [_short(name) for name in instance.item_names]
        step = -(-instance.size // 15)
        ticks = {"tickvals": trace["x"][::step], "ticktext": short[::step]}
        axis, title = axis | ticks | {"type": "category"}, ""
    traces = [trace]
    if instance.size <= _MOST_WRITTEN:
        trace |= {"xgap": 2, "ygap": 2}
        row, column = np.nonzero(cells)
        place = np.array(trace.get("x", range(instance.size)), object)
        numbers = [f"{value:.4g}" for value in cells[row, column]]
        written = {"mode": "text", "text": numbers, "hoverinfo": "skip", "showlegend": False}
        traces.append({"x": place[column].tolist(), "y": place[row].tolist()} | written)
    span = [-0.5, side * len(cells) - 0.5]
    figure = style.figure(
        traces,
        style.axis(title, range=span, **axis),
        style.axis(title, range=span[::-1], scaleanchor="x", **axis),
        alt=f"The profits of {instance.size:,} items, alone and in pairs, as a heatmap.",
        height=_HEIGHT,
        uirevision=f"{instance.name} {instance.size}",
    )
    return captioned(figure, "Profits, alone and in pairs", of_instance(instance))


def weight_against_profit(
    instance: Instance, picks: Mapping[str, Sequence[int]], with_pairs: bool
) -> Figure:
    """Every item, with a ring for each greedy rule that picks it."""
    units = instance.profit_units
    profits = units.diagonal().astype(np.int64)
    if with_pairs:
        profits = _sums(instance) - profits
    x, y = instance.weights, profits / 10**instance.profit_decimals
    size = 8 if instance.size <= 30 else 6 if instance.size <= 300 else 3
    items = {
        "x": x,
        "y": y,
        "mode": "markers",
        "name": "Item",
        "marker": {"color": _BLUE, "size": size},
        "text": [style.plain(label) for label in instance.labels],
        "hovertemplate": "%{text}: weight %{x:,}, profit %{y:,}<extra></extra>",
    }
    traces = [items]
    if tagged := instance.item_names and instance.size <= _MOST_WRITTEN:
        traces.append(_name_tags(instance.labels, x, y))
    for rule, picked in picks.items():
        symbol, scale = _PICKS[rule]
        marker = {"symbol": symbol, "size": size * scale, "color": style.GREEDY}
        ring = {"mode": "markers", "marker": marker, "hoverinfo": "skip"}
        name = f"{rule.title()} greedy"
        traces.append({"x": x[list(picked)], "y": y[list(picked)], "name": name} | ring)
    reach = (float(x.max()) or 1) * (1.3 if tagged else 1.05)
    title = "Profit with all its pairs" if with_pairs else "Own profit"
    figure = style.figure(
        traces,
        style.axis("Weight", range=[-reach / 30, reach]),
        style.axis(title),
        alt=f"{title} against weight for {instance.size:,} items, with the greedy picks marked.",
        height=_HEIGHT,
        uirevision=f"{instance.name} {instance.size}",
        showlegend=True,
    )
    return captioned(figure, "Profit against weight", of_instance(instance))


def _name_tags(names: Sequence[str], x: NDArray, y: NDArray) -> dict[str, Any]:
    """Items on one spot share a tag. The spaces keep it clear of the rings."""
    spots: dict[tuple[float, float], list[str]] = {}
    for name, spot in zip(names, zip(x.tolist(), y.tolist(), strict=True), strict=True):
        spots.setdefault(spot, []).append(_short(name))
    return {
        "x": [spot[0] for spot in spots],
        "y": [spot[1] for spot in spots],
        "text": ["\xa0" * 5 + ", ".join(tags) for tags in spots.values()],
        "mode": "text",
        "textposition": "middle right",
        "cliponaxis": False,
        "hoverinfo": "skip",
        "showlegend": False,
    }


def _darkest(cells: NDArray, side: int) -> float:
    """Among blocks, a few outliers would leave all the others pale."""
    filled = cells[cells > 0]
    return float(np.quantile(filled, 1 if side == 1 else 0.98)) if filled.size else 1


def _short(name: str) -> str:
    return style.plain(name if len(name) <= 18 else name[:17] + "…")


def _sums(instance: Instance) -> NDArray:
    """Each item's row and column added up, by bands so that no wide copy of P is made."""
    sums = np.zeros(instance.size, np.int64)
    for top in range(0, instance.size, 256):
        band = instance.profit_units[top : top + 256].astype(np.int64)
        sums[top : top + 256] += band.sum(axis=1)
        sums += band.sum(axis=0)
    return sums


def _block_means(instance: Instance) -> NDArray:
    units, side = instance.profit_units, block_side(instance)
    tops = np.arange(0, instance.size, side)
    counts = np.diff([*tops, instance.size])
    bounds = units.indptr[[*tops, instance.size]]
    sums = np.array(
        [
            np.bincount(units.indices[start:end] // side, units.data[start:end], tops.size)
            for start, end in pairwise(bounds)
        ]
    )
    own = np.add.reduceat(units.diagonal().astype(np.float64), tops)
    return (sums + sums.T - np.diag(own)) / np.outer(counts, counts) / 10**instance.profit_decimals
