"""The evidence for the paper's claims, from runs on fresh instances."""

from itertools import product

import numpy as np
import pandas as pd

from nqea.baselines.greedy import RULES
from nqea.paper.claims import CLAIMED_GAP, CLAIMED_SHARE, record
from nqea.paper.reproduction import READINGS
from nqea.plots import style
from nqea.plots.experiments import look
from nqea.plots.paper.table_v import PRESET_COLOURS
from nqea.words import percent

HEIGHT = 330
_CLAIM_LINE = {"color": style.GREEDY, "dash": "dash", "width": 1.5}


def gap_by_size(survey: pd.DataFrame) -> style.Figure:
    traces, worst = [], []
    for reading in READINGS:
        runs = survey[survey["configuration"] == reading]
        labels = [
            f"{name}: {percent(gap)}" for name, gap in runs[["instance", "gap_percent"]].values
        ]
        traces.append(_dots(reading, runs, style.stretched(runs["gap_percent"]), labels))
        worst.append(f"{reading} {percent(runs['gap_percent'].max())}")
    ends = [0.8 * survey["items"].min(), 1.25 * survey["items"].max()]
    return style.figure(
        [*traces, look.level("claimed", CLAIMED_GAP, _CLAIM_LINE, "x", ends)],
        _size_axis(survey),
        style.axis("Gap to best seen here", autorange="reversed", **look.gap_ticks(sparse=True)),
        alt=f"Final gap by number of items. The worst: {', '.join(worst)}.",
        height=HEIGHT,
        legend=look.LEGEND_BELOW,
    )


def time_by_size(survey: pd.DataFrame) -> style.Figure:
    traces, longest = [], []
    for reading in READINGS:
        runs = survey[survey["configuration"] == reading]
        labels = [f"{name}: {time:.2g} s" for name, time in runs[["instance", "seconds"]].values]
        traces.append(_dots(reading, runs, runs["seconds"].to_numpy(), labels))
        longest.append(f"{reading} {runs['seconds'].max():.2g} s")
    return style.figure(
        traces,
        _size_axis(survey),
        style.axis("Processor time a run (s)", type="log", dtick=1, exponentformat="none"),
        alt=f"Time by number of items. The longest: {', '.join(longest)}.",
        height=HEIGHT,
        legend=look.LEGEND_BELOW,
    )


def records(survey: pd.DataFrame) -> style.Figure:
    pairs = list(product(READINGS, RULES))
    counts = np.array([record(survey, *pair) for pair in pairs])
    shares = 100 * counts / counts.sum(axis=1, keepdims=True)
    looks = {"better": style.BEST, "level": style.FAINT, "worse": style.ALERT}
    bars = [
        {
            "type": "bar",
            "orientation": "h",
            "name": name,
            "x": shares[:, part],
            "y": [f"{reading} against<br>{rule}" for reading, rule in pairs],
            "marker": {"color": colour},
            "hovertemplate": "%{fullData.name} on %{x:.0f} %<extra></extra>",
        }
        for part, (name, colour) in enumerate(looks.items())
    ]
    claimed = 100 * CLAIMED_SHARE
    line = {"type": "line", "x0": claimed, "x1": claimed, "yref": "paper", "y0": 0, "y1": 1}
    wins = (
        f"{' against '.join(pair)} {row[0]:.0f} %" for pair, row in zip(pairs, shares, strict=True)
    )
    return style.figure(
        bars,
        style.axis("Share of instances", range=[0, 100], ticksuffix=" %"),
        style.axis("Reading and greedy rule", autorange="reversed"),
        alt=f"Instances on which NQEA beats greedy: {', '.join(wins)}.",
        height=HEIGHT,
        barmode="stack",
        shapes=[line | {"line": _CLAIM_LINE, "name": "claimed", "showlegend": True}],
        legend=look.LEGEND_BELOW | {"traceorder": "normal"},
    )


def _dots(reading: str, runs: pd.DataFrame, heights: np.ndarray, labels: list[str]) -> look.Part:
    apart = np.random.default_rng(0).uniform(0.94, 1.06, len(runs))
    return {
        "type": "scatter",
        "mode": "markers",
        "name": reading,
        "x": runs["items"].to_numpy() * apart,
        "y": heights,
        "marker": {"color": style.translucent(PRESET_COLOURS[reading], 0.7), "size": 8},
        "text": labels,
        "hoverinfo": "text",
    }


def _size_axis(survey: pd.DataFrame) -> look.Part:
    return style.axis("Items", type="log", tickvals=sorted(survey["items"].unique().tolist()))
