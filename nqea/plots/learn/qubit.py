"""One qubit: its observations, its neighbours and its rotation."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nqea.plots import style
from nqea.teaching.demonstrations import Neighbours

_COLOURS = {"NO1": style.NO1, "NO2": style.NO2}


def tally(zeros: int, ones: int, probability: float) -> style.Figure:
    bits, total = ["0: left out", "1: packed"], max(zeros + ones, 1)
    seen = {
        "type": "bar",
        "name": "Observed",
        "x": bits,
        "y": [zeros / total, ones / total],
        "text": [f"{count:,}" for count in (zeros, ones)],
        "marker": {"color": style.BEST},
    }
    expected = {
        "mode": "markers",
        "name": "Expected: α² and β²",
        "x": bits,
        "y": [1 - probability, probability],
        "marker": {"symbol": "line-ew", "size": 70, "line": {"color": style.OPTIMUM, "width": 3}},
    }
    return style.figure(
        [seen, expected],
        style.axis("Observed bit", fixedrange=True),
        style.axis("Share of observations", range=[0, 1.05], tickformat=".0%", fixedrange=True),
        alt=f"{ones:,} of {zeros + ones:,} observations were 1; P(1) is {probability:.2f}.",
        height=380,
    )


def fan(angle: float, found: Mapping[str, Neighbours]) -> style.Figure:
    """The paper's Fig. 1: where each operator sends a qubit."""
    traces = [_arrow(angle, "The qubit", style.BEST)]
    for radius, (name, neighbours) in zip((1.06, 1.13), found.items(), strict=True):
        marker = {"color": _COLOURS[name], "size": 7, "opacity": 0.55}
        traces.append({"mode": "markers", "name": name, "marker": marker})
        traces[-1] |= _points(neighbours.angles, radius)
    alt = "NO1 sends the qubit anywhere on the quarter circle; NO2 only toward 1, the best's bit."
    return _quarter_circle(traces, alt)


def landings(found: Mapping[str, Neighbours]) -> style.Figure:
    traces = [
        {
            "mode": "markers",
            "name": name,
            "x": neighbours.distance,
            "y": neighbours.profit_share,
            "marker": {"color": _COLOURS[name], "size": 8, "opacity": 0.6},
        }
        for name, neighbours in found.items()
    ]
    means = " and ".join(f"{each.distance.mean():.0f} ({name})" for name, each in found.items())
    return style.figure(
        traces,
        style.axis("Items that differ from the best knapsack", range=[-1, 60]),
        style.axis("Profit, as a share of the best's", range=[0.6, 1.03], tickformat=".0%"),
        alt=f"Solutions land on average {means} items from the best.",
        height=400,
    )


def rotation(before: float, after: float) -> style.Figure:
    """The paper's Fig. 2."""
    swept = _points(np.r_[0, np.linspace(before, after, 20)], np.r_[0, np.ones(20)])
    wedge = {"mode": "none", "fill": "toself", "fillcolor": style.translucent(style.BEST, 0.18)}
    old, new = (f"P(1) = {np.sin(angle) ** 2:.2f}" for angle in (before, after))
    traces = [
        swept | wedge | {"showlegend": False},
        _arrow(before, f"Before: {old}", style.GREEDY),
        _arrow(after, f"After: {new}", style.BEST),
    ]
    return _quarter_circle(traces, f"NO3 takes the qubit from {old} to {new}.")


def _points(angles: NDArray, radius: float | NDArray) -> dict[str, Any]:
    return {"x": radius * np.cos(angles), "y": radius * np.sin(angles)}


def _arrow(angle: float, name: str, colour: str) -> dict[str, Any]:
    look = {"line": {"color": colour, "width": 4}, "marker": {"size": [0, 14], "opacity": 1}}
    tip = _points(np.full(2, angle), np.array([0, 1]))
    return {"mode": "lines+markers", "name": name} | look | tip


def _quarter_circle(traces: list[dict[str, Any]], alt: str) -> style.Figure:
    arc = {"mode": "lines", "line": {"color": style.FAINT}, "showlegend": False}
    frame = {"range": [-0.04, 1.2], "dtick": 0.5, "fixedrange": True, "constrain": "domain"}
    return style.figure(
        [arc | _points(np.linspace(0, np.pi / 2, 50), 1), *traces],
        style.axis("α, the amplitude of 0", **frame),
        style.axis("β, the amplitude of 1", scaleanchor="x", **frame),
        alt=alt,
        height=400,
        hovermode=False,
    )
