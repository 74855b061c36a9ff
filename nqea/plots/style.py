"""The look that all charts share.

A figure here is Plotly's plain ``{"data": ..., "layout": ...}`` form, which may hold NumPy arrays.
Building ``graph_objects`` would take longer than most runs do; in a notebook, pass a figure
to ``plotly.graph_objects.Figure`` or ``plotly.io.show``. Figures set no text, grid or background
colour: the page supplies those from its theme. The colours below read on light and on dark.
"""

import html
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Figure = dict[str, Any]

# One colour for each idea, everywhere. All but BEST and the greys are Okabe and Ito's.
BEST = "#8a5cf0"
NO1 = "#e69f00"
NO2 = "#56b4e9"
OPTIMUM = "#009e73"
GREEDY = "#858b98"
ALERT = "#d55e00"
FAINT = "rgba(133,139,152,0.45)"
GREEDY_DASH = {"diagonal": "dot", "marginal": "dash"}
SERIES = (BEST, "#0072b2", ALERT, "#cc79a7", "#8c6d31", "#17becf", "#b5a800", "#6b7a99")
RISING = ("#3aa0e0", "#6f7bf0", "#b05ce0", "#e2608f", NO1)  # for five values in rising order


def figure(
    traces: list[dict[str, Any]],
    x: dict[str, Any],
    y: dict[str, Any],
    *,
    alt: str,
    height: int = 300,
    **layout: Any,
) -> Figure:
    """A figure with the house layout. ``alt`` says in a sentence what the chart now shows."""
    house = {
        "height": height,
        "margin": {"l": 8, "r": 8, "t": 8, "b": 8},
        "legend": {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom"},
        "xaxis": x,
        "yaxis": y,
        "meta": {"alt": alt},
    }
    return {"data": traces, "layout": house | layout}


def axis(title: str, **settings: Any) -> dict[str, Any]:
    house = {"title": {"text": title, "standoff": 8}, "automargin": True, "zeroline": False}
    # Plotly would hide a label at the edge, and cannot place a title if that was the only one.
    return house | {"ticklabeloverflow": "allow"} | settings


def translucent(colour: str, opacity: float) -> str:
    """A "#rrggbb" colour with an opacity."""
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},{opacity})"


def band(x: NDArray, low: NDArray, high: NDArray, colour: str) -> list[dict[str, Any]]:
    """Two traces that shade the room between these curves."""
    edge = {"type": "scatter", "mode": "lines", "x": x, "line": {"width": 0}, "showlegend": False}
    edge |= {"hoverinfo": "skip", "hovertemplate": ""}
    shade = {"fill": "tonexty", "fillcolor": translucent(colour, 0.15)}
    return [edge | {"y": low}, edge | {"y": high} | shade]


def plain(text: str) -> str:
    """Users' text as Plotly must be given it, since it reads HTML and %{templates} in labels."""
    return html.escape(text, quote=False).replace("%{", "%&#123;")


def stretched(gap: ArrayLike) -> NDArray:
    """A gap in percent on a scale that is logarithmic from 0.01 % up, and has a place for zero."""
    return np.sign(gap) * np.log10(1 + 100 * np.abs(gap))
