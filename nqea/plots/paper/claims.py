"""The charts behind the verdicts on the paper's claims."""

import textwrap

import numpy as np
import pandas as pd

from nqea.baselines.greedy import RULES
from nqea.paper.claims import CLAIMED_GAP, CLAIMED_SHARE, record
from nqea.paper.reproduction import READINGS
from nqea.plots import style
from nqea.plots.captions import captioned, of_table
from nqea.plots.experiments import look
from nqea.plots.paper.table_v import COLOURS
from nqea.words import percent

HEIGHT = 340
_CLAIM_LINE = {"color": style.GREEDY, "dash": "dash", "width": 1.5}


def gap_by_size(runs: pd.DataFrame) -> style.Figure:
    traces, worst = [], []
    for at, reading in enumerate(READINGS):
        own = runs[runs["configuration"] == reading]
        apart = np.random.default_rng(at).uniform(0.94, 1.06, len(own))
        named = own[["instance", "gap_percent"]].to_numpy()
        dots = {
            "mode": "markers",
            "name": reading,
            "x": own["items"].to_numpy() * apart,
            "y": style.stretched(own["gap_percent"]),
            "marker": {"color": style.translucent(COLOURS[reading], 0.7), "size": 7},
            "zorder": len(READINGS) - at,
            "text": [f"{name}: {percent(gap)}" for name, gap in named],
            "hoverinfo": "name+text",
        }
        traces.append(dots)
        worst.append(f"{reading} {percent(own['gap_percent'].max())}")
    return _by_size(traces, runs, "Gap", f"The worst: {'; '.join(worst)}.")


def mean_gap_by_size(survey: pd.DataFrame) -> style.Figure:
    traces, largest = [], []
    for reading in READINGS:
        own = survey[survey["configuration"] == reading]
        means = own.groupby("items")[["gap_percent", "seconds"]].mean()
        labels = [f"{percent(gap)} in {seconds:.2g} s" for gap, seconds in means.to_numpy()]
        line = {"mode": "lines+markers", "name": reading, "line": {"color": COLOURS[reading]}}
        points = {"x": means.index.to_numpy(), "y": style.stretched(means["gap_percent"])}
        traces.append(line | points | {"text": labels, "hoverinfo": "name+text"})
        largest.append(f"{reading} {labels[-1]}")
    return _by_size(traces, survey, "Mean gap", f"On the largest: {'; '.join(largest)}.")


def records(runs: pd.DataFrame) -> style.Figure:
    """One panel a greedy rule, one bar a reading."""
    looks = {"Wins": style.BEST, "Ties": style.FAINT, "Loses": style.ALERT}
    rows = ["<br>".join(textwrap.wrap(reading, 16)) for reading in READINGS]
    bars, axes, lines, wins = [], [], [], []
    for panel, rule, domain in zip(("x", "x2"), RULES, ([0, 0.46], [0.54, 1]), strict=True):
        counts = np.array([record(runs, reading, rule) for reading in READINGS])
        shares = 100 * counts / counts.sum(axis=1, keepdims=True)
        bars += [
            {
                "type": "bar",
                "orientation": "h",
                "name": name,
                "xaxis": panel,
                "x": shares[:, part],
                "y": rows,
                "marker": {"color": colour},
                "legendgroup": name,
                "showlegend": panel == "x",
                "hovertemplate": "%{fullData.name} on %{x:.0f} % of instances<extra></extra>",
            }
            for part, (name, colour) in enumerate(looks.items())
        ]
        ticks = {"range": [0, 100], "tickvals": [0, 50, 100], "ticktext": ["", "50 %", "100 %"]}
        axes.append(style.axis(f"Against the<br>{rule} greedy", domain=domain, **ticks))
        place = {"x0": 100 * CLAIMED_SHARE, "x1": 100 * CLAIMED_SHARE, "y0": 0, "y1": 1}
        line = {"type": "line", "xref": panel, "yref": "paper", "line": _CLAIM_LINE}
        lines.append(place | line | {"name": "The claim", "showlegend": panel == "x"})
        listed = (f"{name} {row[0]:.0f} %" for name, row in zip(READINGS, shares, strict=True))
        wins.append(f"Wins against the {rule} greedy: {'; '.join(listed)}.")
    figure = style.figure(
        bars,
        axes[0],
        style.axis("", autorange="reversed"),
        alt=" ".join(wins),
        height=HEIGHT,
        xaxis2=axes[1],
        barmode="stack",
        shapes=lines,
        legend=look.LEGEND_BELOW | {"traceorder": "normal"},
    )
    return captioned(figure, "Wins, ties and losses against greedy", of_table(runs))


def _by_size(traces: list[look.Part], runs: pd.DataFrame, title: str, said: str) -> style.Figure:
    least, most = runs["items"].min(), runs["items"].max()
    claim = look.level("The claim", CLAIMED_GAP, _CLAIM_LINE, [0.8 * least, 1.25 * most])
    figure = style.figure(
        [*traces, claim],
        style.axis("Items", type="log", tickvals=[20, 50, 100, 200, 400, 1000]),
        style.axis(title, autorange="reversed", **look.gap_ticks(sparse=True)),
        alt=f"{title} on {least} to {most} items. {said}",
        height=HEIGHT,
        legend=look.LEGEND_BELOW,
    )
    return captioned(figure, title, of_table(runs))
