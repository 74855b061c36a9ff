"""Where runs end."""

import numpy as np

from nqea.experiments.judge.results import ResultTables
from nqea.plots import style
from nqea.plots.captions import captioned, of_table
from nqea.plots.experiments import look
from nqea.words import percent

_MOST_DOTS = 200  # a configuration


def final_gaps(results: ResultTables, height: int = 420) -> style.Figure:
    """A box for the middle half of each configuration's runs, and a dot a run."""
    lines, scatter = look.lines_of(results), np.random.default_rng(0).uniform(-0.3, 0.3, _MOST_DOTS)
    traces: list[look.Part] = []
    names, medians = [], []
    for column, (key, runs) in enumerate(results.balanced.groupby("configuration", sort=False)):
        name, gaps = str(key), runs["gap_percent"].to_numpy()
        colour, dots = lines[name]["color"], runs[:_MOST_DOTS]
        quartiles = style.stretched(np.percentile(gaps, [0, 25, 50, 75, 100]))
        parts = ("lowerfence", "q1", "median", "q3", "upperfence")
        box: look.Part = {part: [value] for part, value in zip(parts, quartiles, strict=True)}
        box |= {"type": "box", "x": [column], "width": 0.62, "hoverinfo": "skip"}
        box |= {
            "line": {"color": colour, "width": 1.5},
            "fillcolor": style.translucent(colour, 0.15),
        }
        points = {
            "type": "scatter",
            "mode": "markers",
            "x": column + scatter[: len(dots)],
            "y": style.stretched(dots["gap_percent"]),
            "marker": {"color": style.translucent(colour, 0.55), "size": 5},
            "text": [
                f"{style.plain(instance)}, seed {seed}: {percent(gap)}"
                for instance, seed, gap in dots[["instance", "seed", "gap_percent"]].to_numpy()
            ],
            "hoverinfo": "text",
        }
        traces += [box | {"showlegend": False}, points | {"showlegend": False}]
        names.append(look.shortened(name))
        medians.append(f"{name} {percent(np.median(gaps))}")
    ends, finals = [-0.5, len(names) - 0.5], results.balanced["gap_percent"]
    # A line far below every run would squeeze the boxes.
    near = [each for each in look.baseline_gaps(results) if each[1] <= 3 * finals.max()]
    levels = [look.level(*baseline, ends) for baseline in near]
    figure = style.figure(
        [*levels, *traces],
        look.named_axis("", names, range=ends, autotickangles=[0, -45, -90]),
        look.gap_axis(look.gap_title(results), [*finals, *(gap for _, gap, _ in near)]),
        alt=f"Final gaps. Medians: {', '.join(medians)}.",
        height=height,
        legend=look.LEGEND_BELOW,
    )
    return captioned(figure, "Final gaps", of_table(results.balanced))
