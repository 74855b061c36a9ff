"""The gap scale, the colours and the reference lines that an experiment's charts share."""

import math
from collections import defaultdict
from itertools import cycle
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from nqea.experiments.judge.results import ResultTables
from nqea.experiments.judge.statistics import gaps_of
from nqea.experiments.plan.configuration import Configuration
from nqea.plots import style
from nqea.running.algorithms import NQEA
from nqea.solver.schedule import compact
from nqea.words import percent

Part = dict[str, Any]

BUDGET_TITLES = {
    "iterations": "Iteration",
    "evaluations": "Evaluations",
    "seconds": "Processor time (s)",
}
LEGEND_BELOW = {"orientation": "h", "x": 0, "y": 0, "xref": "container", "yref": "container"}
LEGEND_BELOW["maxheight"] = 0.5  # so that eight lines fit on a phone without scrolling
BASELINES = {
    "diagonal_greedy": ("diagonal greedy", style.GREEDY_DASH["diagonal"]),
    "marginal_greedy": ("marginal greedy", style.GREEDY_DASH["marginal"]),
    "greedy_with_swaps": ("greedy + swaps", "dashdot"),
}
_TICKS = (0, 0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30, 100)
_DASHES = ("solid", "dash", "dot")
_BESIDE_THE_SCALE = ("#17becf", "#8c6d31", "#6b7a99")
_LONGEST_NAME = 28


def gap_ticks(sparse: bool = False) -> Part:
    ticks = (0, 0.1, 1, 10, 100) if sparse else _TICKS
    labels = [f"{gap:g} %" for gap in ticks]
    return {"tickvals": style.stretched(ticks), "ticktext": labels, "tickangle": 0}


def gap_axis(title: str, gaps: ArrayLike) -> Part:
    """Better is up. It reaches to the tick on each side of the gaps, so that two ticks show."""
    first = np.clip(np.searchsorted(_TICKS, np.min(gaps), "right") - 1, 0, len(_TICKS) - 2)
    last = np.clip(np.searchsorted(_TICKS, np.max(gaps)), first + 1, len(_TICKS) - 1)
    top, bottom = style.stretched([_TICKS[first], _TICKS[last]]).tolist()
    room = 0.04 * (bottom - top)
    return style.axis(title, range=[bottom + room, top - room], **gap_ticks())


def gap_title(results: ResultTables) -> str:
    return f"Gap to {results.reference_name}"


def lines_of(results: ResultTables) -> dict[str, Part]:
    """Each configuration's colour and dash, whichever of them have finished."""
    cells = results.design.cells
    ordered = _ordered(cells)
    palette = _BESIDE_THE_SCALE if ordered else style.SERIES
    dashes = cycle(_DASHES[1:] if ordered else _DASHES)  # a schedule often lies on a fixed value
    others = [cell.name for cell in cells if cell.name not in ordered]
    looks = ({"color": colour, "dash": dash} for dash in dashes for colour in palette)
    lines = dict(zip(others, looks, strict=False))
    for name, place in zip(ordered, np.linspace(0, 1, len(ordered)), strict=True):
        lines[name] = {"color": _on_the_scale(place), "dash": "solid"}
    return lines


def _ordered(cells: tuple[Configuration, ...]) -> list[str]:
    """Those that differ only in a fixed NO1 share, or only in the learning rate, in its order."""
    for option in ("no1_share", "learning_rate"):
        families: dict[str, dict[str, float]] = defaultdict(dict)
        for cell in (cell for cell in cells if cell.algorithm == NQEA):
            values = cell.values()
            if isinstance(value := compact(values.pop(option)), float):
                families[repr(values)][cell.name] = value
        family = max(families.values(), key=len, default={})
        if len(family) >= max(3, len(cells) - len(_BESIDE_THE_SCALE)):
            return sorted(family, key=family.__getitem__)
    return []


def _on_the_scale(place: float) -> str:
    stops = np.array([list(bytes.fromhex(colour[1:])) for colour in style.RISING])
    channels = (np.interp(place, np.linspace(0, 1, len(stops)), each) for each in stops.T)
    return f"#{bytes(round(channel) for channel in channels).hex()}"


def baseline_gaps(results: ResultTables) -> list[tuple[str, float, Part]]:
    """The name, gap and line of each baseline. On a set, the gap is the median instance's."""
    instances = results.balanced.drop_duplicates("instance")
    line = {"color": style.GREEDY, "width": 1.5}
    return [
        (name, float(gaps_of(instances, column).median()), line | {"dash": dash})
        for column, (name, dash) in BASELINES.items()
    ]


def level(name: str, gap: float, line: Part, ends: list[float]) -> Part:
    """A line of constant gap, from one end of the other axis to the other."""
    return {
        "type": "scatter",
        "mode": "lines",
        "name": name,
        "x": ends,
        "y": style.stretched([gap, gap]),
        "line": line,
        "hovertemplate": f"{name}: {percent(gap)}<extra></extra>",
    }


def budget_axis(axis: str, grid: NDArray) -> Part:
    ends = np.log10(grid[[0, -1]] * [1, 1.15]).tolist()
    steps = (1,) if ends[1] - ends[0] >= 2.5 else (1, 2, 5)
    powers = range(math.floor(ends[0]), math.ceil(ends[1]) + 1)
    ticks = [step * 10.0**power for power in powers for step in steps]
    labels = [f"{tick:,.10f}".rstrip("0").rstrip(".") for tick in ticks]
    return style.axis(BUDGET_TITLES[axis], type="log", range=ends, tickvals=ticks, ticktext=labels)


def named_axis(title: str, labels: list[str], **settings: Any) -> Part:
    """An axis with one of the labels at each of 0, 1, 2 and so on."""
    ticks = {"tickvals": list(range(len(labels))), "ticktext": labels}
    return style.axis(title, showgrid=False, fixedrange=True, **ticks, **settings)


def shortened(name: str) -> str:
    """In the middle, since names often differ only at their ends."""
    half = _LONGEST_NAME // 2
    return style.plain(name if len(name) <= 2 * half else f"{name[: half - 1]}…{name[-half:]}")


def effort(evaluations: float) -> str:
    """An expected number of evaluations, to three digits."""
    return f"{float(f'{evaluations:.3g}'):,.0f}" if math.isfinite(evaluations) else "never"


def bars(
    lengths: dict[str, float], texts: list[str], colours: list[str], along: Part, height: int
) -> style.Figure:
    """A row for each name, with a bar and the text at its end."""
    trace = {
        "type": "bar",
        "orientation": "h",
        "x": list(lengths.values()),
        "text": texts,
        "textposition": "outside",
        "cliponaxis": False,
        "marker": {"color": colours},
        "hoverinfo": "skip",
    }
    listed = ", ".join(f"{name} {text}" for name, text in zip(lengths, texts, strict=True))
    return style.figure(
        [trace],
        along | {"fixedrange": True},
        named_axis("", list(map(shortened, lengths)), autorange="reversed", ticklabelstandoff=6),
        alt=f"{along['title']['text']}: {listed}.",
        height=max(height, 24 * len(lengths) + 60),
    )
