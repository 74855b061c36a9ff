"""Bar charts that change with the iteration, as input for the player. show/frames.js shows them."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nqea.plots.style import Figure

Part = dict[str, Any]


def iterations_until(last: int) -> NDArray[np.int64]:
    """Those to show. They lie closer together at the start, where most happens."""
    return np.unique(np.rint(last * np.linspace(0, 1, 200) ** 2)).astype(np.int64)


def bars(title: str, figure: Figure, heights: NDArray, traces: NDArray, said: list[str]) -> Part:
    """For each iteration shown: each bar's height, the trace that draws it, and a caption.

    A trace of texts writes the heights out.
    """
    return {
        "title": title,
        "figure": figure,
        "heights": np.rint(1000 * heights).astype(np.int32),
        "traces": np.broadcast_to(traces, heights.shape).astype(np.uint8),
        "said": said,
    }


def played_bars(
    iterations: NDArray,
    panels: Sequence[Part],
    figures: Mapping[str, list[str]],
    conclusion: str,
    caption: str,
) -> Part:
    """``figures`` are the headline's, each with a text for each iteration."""
    named = {f"lesson-bars-{number}": panel for number, panel in enumerate(panels)}
    last = int(iterations[-1])
    run = {
        "panels": [*named],
        "first": [],
        "caption": caption,
        "length": last,
        "recorded": last,
        "unit": "Iteration",
    }
    run |= {"invitation": "Press Run.", "ending": f"Stopped at iteration {last:,}.", "large": False}
    headline = [
        {"label": name, "from": iterations, "texts": each} for name, each in figures.items()
    ]
    parts = {
        "run": run,
        "headline": {"figures": headline},
        "conclusion": {"text": conclusion, "search": "", "offers": {}},
    }
    columns = {"iteration": iterations, "frame": np.arange(len(iterations))}
    piece = {"since": -1, "stride": 1, "columns": columns, "solutions": {}}
    return {"parts": parts | named, "piece": piece}
