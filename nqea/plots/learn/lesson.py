"""The outcome of a guided experiment."""

import textwrap

import numpy as np
import pandas as pd

from nqea.plots import style
from nqea.plots.experiments import look
from nqea.teaching.lessons import Lesson
from nqea.words import percent


def outcome(lesson: Lesson, runs: pd.DataFrame | None) -> style.Figure:
    """A small dot for each run, and a large one for each mean. With no runs, only the axes."""
    traces, alt = ([{}], "Nothing has been run yet.") if runs is None else _series(lesson, runs)
    labels = [
        "<br>".join(textwrap.wrap(name, 10, break_long_words=False)) for name in lesson.settings
    ]
    ticks = {"tickvals": list(range(len(labels))), "ticktext": labels, "tickangle": 0}
    gaps = look.gap_ticks() | ({"range": style.stretched([0, 10])} if runs is None else {})
    return style.figure(
        traces,
        style.axis(lesson.varied, range=[-0.5, len(labels) - 0.5], showgrid=False, **ticks),
        style.axis("Gap to the optimum (lower is better)", **gaps),
        alt=alt,
        height=400,
        showlegend=len(lesson.series) > 1,
        uirevision=alt,
    )


def _series(lesson: Lesson, runs: pd.DataFrame) -> tuple[list[look.Part], str]:
    settings, count = list(lesson.settings), len(lesson.series)
    highest = runs.groupby(["setting", "series"])["gap_percent"].mean().groupby("setting").max()
    traces: list[look.Part] = []
    said = ["Mean gaps."]
    for at, (name, colour) in enumerate(zip(lesson.series, style.SERIES[::2], strict=False)):
        own = runs[runs["series"] == name]
        shift = (at - (count - 1) / 2) * (0.2 if lesson.ordered else 0.4)
        scatter = np.random.default_rng(at).uniform(-0.07, 0.07, len(own))
        means = own.groupby("setting")["gap_percent"].mean()[settings]
        dots: look.Part = {
            "mode": "markers",
            "x": own["setting"].map(settings.index).to_numpy() + shift + scatter,
            "y": style.stretched(own["gap_percent"].to_numpy()),
            "marker": {"color": style.translucent(colour, 0.3), "size": 5},
            "showlegend": False,
            "hoverinfo": "skip",
        }
        line: look.Part = {
            "mode": "lines+markers+text" if lesson.ordered else "markers+text",
            "name": name,
            "x": np.arange(len(settings)) + shift,
            "y": style.stretched(means.to_numpy()),
            "text": [f"<b>{percent(mean)}</b>" for mean in means],
            "textposition": [
                "top center" if means[setting] > 0.999 * highest[setting] else "bottom center"
                for setting in settings
            ],
            "textfont": {"size": 11, "shadow": "auto"},
            "cliponaxis": False,
            "line": {"color": colour, "width": 2.5},
            "marker": {"color": colour, "size": 11},
            "hovertemplate": "%{fullData.name}: mean gap %{text}<extra></extra>",
        }
        traces += [dots | {"legendgroup": name}, line | {"legendgroup": name}]
        said.append(f"{name}: {', '.join(f'{s} {percent(gap)}' for s, gap in means.items())}.")
    return traces, " ".join(said)
