"""Where runs end."""

import textwrap

import numpy as np

from nqea.experiments.judge.results import ResultTables
from nqea.plots import style
from nqea.plots.experiments import look
from nqea.words import percent

_MOST_DOTS = 200  # a configuration


def final_gaps(results: ResultTables, height: int = 420) -> style.Figure:
    """A box for the middle half of each configuration's runs, and a dot a run."""
    lines, scatter = look.lines_of(results), np.random.default_rng(0).uniform(-0.3, 0.3, _MOST_DOTS)
    traces: list[look.Part] = []
    names, medians = [], []
    for row, (key, runs) in enumerate(results.balanced.groupby("configuration", sort=False)):
        name, gaps = str(key), runs["gap_percent"].to_numpy()
        colour, dots = lines[name]["color"], runs[:_MOST_DOTS]
        quartiles = style.stretched(np.percentile(gaps, [0, 25, 50, 75, 100]))
        parts = ("lowerfence", "q1", "median", "q3", "upperfence")
        box: look.Part = {part: [value] for part, value in zip(parts, quartiles, strict=True)}
        box |= {"type": "box", "orientation": "h", "y": [row], "width": 0.62, "hoverinfo": "skip"}
        box |= {
            "line": {"color": colour, "width": 1.5},
            "fillcolor": style.translucent(colour, 0.15),
        }
        points = {
            "type": "scatter",
            "mode": "markers",
            "x": style.stretched(dots["gap_percent"]),
            "y": row + scatter[: len(dots)],
            "marker": {"color": style.translucent(colour, 0.55), "size": 5},
            "text": [
                f"{style.plain(instance)}, seed {seed}: {percent(gap)}"
                for instance, seed, gap in dots[["instance", "seed", "gap_percent"]].to_numpy()
            ],
            "hoverinfo": "text",
        }
        traces += [box | {"showlegend": False}, points | {"showlegend": False}]
        names.append("<br>".join(map(style.plain, textwrap.wrap(name, 16, max_lines=2))))
        medians.append(f"{name} {percent(np.median(gaps))}")
    ends = [len(names) - 0.5, -0.5]
    worst = results.balanced["gap_percent"].max()
    levels = [
        look.level(name, gap, line, "y", ends)
        for name, gap, line in look.baseline_gaps(results)
        if gap <= 3 * worst  # a distant line would squeeze the boxes
    ]
    rows = {"tickvals": list(range(len(names))), "ticktext": names, "showgrid": False}
    return style.figure(
        [*levels, *traces],
        style.axis(look.gap_title(results), **look.gap_ticks(sparse=worst > 0.5)),
        style.axis("Configuration", range=ends, **rows),
        alt=f"Final gaps. Medians: {', '.join(medians)}.",
        height=max(height, 32 * len(names)),
        legend=look.LEGEND_BELOW,
    )
