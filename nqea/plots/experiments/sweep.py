"""NO1 share × learning rate as a heatmap."""

import math

import numpy as np

from nqea.experiments.results import ResultTables
from nqea.plots import style
from nqea.plots.experiments import look
from nqea.words import percent

MEASURES = {"mean_gap": "Mean gap", "hit_rate": "Success rate"}


def heatmap(results: ResultTables, measure: str = "mean_gap", height: int = 460) -> style.Figure:
    """Of an experiment that ``is_grid``. A point's customdata is the position of its cell."""
    design = results.design
    shares, rates = design.sweep["no1_share"], design.sweep["learning_rate"]
    names = [cell.name for cell in design.cells]
    summary = results.summary.reindex(names)

    def grid(values: object) -> np.ndarray:
        return np.asarray(values).reshape(len(shares), len(rates)).T

    values = summary[measure].to_numpy(float)
    if measure == "mean_gap":
        title, shades = f"Mean gap to {results.reference_name}, %", -style.stretched(values)
        labels = ["" if math.isnan(gap) else f"{gap:.2g}" for gap in values]
    else:
        title, shades = f"Runs that reach the {results.reference_name}, %", values
        labels = ["" if math.isnan(share) else f"{100 * share:.0f}" for share in values]
    best = np.nanargmax(shades)
    hover = [
        ""
        if math.isnan(runs)
        else f"{style.plain(name)}<br>mean gap {percent(gap)}, success {100 * rate:.0f} %"
        f"<br>{runs:,.0f} runs"
        for name, runs, gap, rate in summary[["runs", "mean_gap", "hit_rate"]].itertuples()
    ]
    trace = {
        "type": "heatmap",
        "z": grid(shades).tolist(),
        "text": grid(labels).tolist(),
        "texttemplate": "%{text}",
        "hovertext": grid(hover).tolist(),
        "hovertemplate": "%{hovertext}<extra></extra>",
        "hoverongaps": False,
        "customdata": grid(range(len(names))).tolist(),
        "textfont": {"color": "#11121a"},
        "colorscale": [[0, "#f1f1f4"], [0.6, "#a5dfcb"], [1, "#0db688"]],
        # The worst sixth of the cells all get the palest colour. Otherwise a few very bad cells
        # would stretch the scale, and all the others would look the same.
        "zmin": np.nanquantile(shades, 1 / 6) - 1e-9,
        "zmax": np.nanmax(shades),
        "showscale": False,
        "xgap": 2,
        "ygap": 2,
    }

    def axis(title: str, labels: list[str]) -> look.Part:
        ticks = {"tickvals": list(range(len(labels))), "ticktext": labels}
        return style.axis(title, showgrid=False, fixedrange=True, **ticks)

    return style.figure(
        [trace],
        axis("NO1 share", [f"{100 * share:g} %" for share in shares]),
        axis("Learning rate", [f"{rate / math.pi:.3g}π" for rate in rates]),
        alt=f"{MEASURES[measure]} by NO1 share and learning rate. "
        f"The best cell is {names[best]}, with {labels[best]} %.",
        height=height,
        title={"text": title, "font": {"size": 14}, "x": 0.5, "xref": "paper"},
        margin={"l": 8, "r": 8, "t": 36, "b": 8},
    )
