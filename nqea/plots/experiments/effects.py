"""What each setting does in a tune, and how much it matters."""

import math

import numpy as np
import pandas as pd

from nqea.experiments.tuning.answer import in_words
from nqea.experiments.tuning.effects import FEWEST_TRIALS, SETTINGS, effect_curve
from nqea.experiments.tuning.space import RATES
from nqea.plots import style
from nqea.plots.experiments import look
from nqea.words import percent

_RATE_TICKS = (0.0001, 0.001, 0.01, 0.1)


def effect(trials: pd.DataFrame, name: str, height: int = 280) -> style.Figure:
    """A dot for each setting that was tried, and the model's curve along one of the settings."""
    scale = 1 / math.pi if name == "learning_rate" else 100
    hover = [
        f"{in_words(row)}:<br>mean gap {percent(row['mean_gap'])}" for _, row in trials.iterrows()
    ]
    dots = {
        "type": "scatter",
        "mode": "markers",
        "x": scale * trials[name].to_numpy(),
        "y": style.stretched(trials["mean_gap"].to_numpy()),
        "marker": {"color": style.translucent(style.GREEDY, 0.55), "size": 6},
        "text": [text.replace(" and ", "<br>and ") for text in hover],
        "hoverinfo": "text",
    }
    traces = [dots]
    alt = f"Mean gap by {SETTINGS[name].label}, for {len(trials)} settings."
    if len(trials) >= FEWEST_TRIALS:
        curve = effect_curve(trials, name)
        line = {"color": style.BEST, "width": 3, "shape": "spline"}
        points = {"x": scale * curve.index.to_numpy(), "y": style.stretched(curve.to_numpy())}
        traces.append(
            points | {"type": "scatter", "mode": "lines", "line": line, "hoverinfo": "skip"}
        )
        alt += f" The fitted gap lies between {percent(curve.min())} and {percent(curve.max())}."
    return style.figure(
        traces,
        _setting_axis(name),
        look.gap_axis("Mean gap", trials["mean_gap"]),
        alt=alt,
        height=height,
        showlegend=False,
    )


def importance(shares: dict[str, float], height: int = 170) -> style.Figure:
    named = {SETTINGS[name].label: 100 * share for name, share in shares.items()}
    named["Chance, or several at once"] = max(100 - sum(named.values()), 0)
    return look.bars(
        named,
        [f"{share:.0f} %" for share in named.values()],
        [style.BEST] * len(shares) + [style.FAINT],
        style.axis("Share of the variation", range=[0, 115], ticksuffix=" %"),
        height,
    )


def _setting_axis(name: str) -> look.Part:
    if name == "learning_rate":
        ticks = {"tickvals": _RATE_TICKS, "ticktext": [f"{tick:g}π" for tick in _RATE_TICKS]}
        ends = (np.log10(RATES) + np.array([-0.15, 0.15])).tolist()
        return style.axis("Learning rate", type="log", range=ends, **ticks)
    if name == "mean_share":
        return style.axis("NO1 share, mean of the stages", range=[-4, 104], ticksuffix=" %")
    ticks = {"tickvals": (-100, 0, 100), "ticktext": ["100→0 %", "fixed", "0→100 %"]}
    return style.axis("Change in the NO1 share", range=[-125, 125], **ticks)
