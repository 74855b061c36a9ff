"""NO1 share × learning rate as a heatmap."""

import math

import numpy as np

from nqea.experiments.judge.measures import MEASURES, Ranked, target_words
from nqea.experiments.judge.results import ResultTables
from nqea.plots import style
from nqea.plots.experiments import look
from nqea.words import percent

_INK = "#11121a"  # the cells are pale in both themes


def heatmap(results: ResultTables, ranked: Ranked, height: int = 460) -> style.Figure:
    """Of an experiment that ``is_grid``. A point's customdata is the position of its cell."""
    design = results.design
    shares, rates = design.sweep["no1_share"], design.sweep["learning_rate"]
    names = [cell.name for cell in design.cells]
    summary = results.summary.reindex(names)

    def grid(values: object) -> np.ndarray:
        return np.asarray(values).reshape(len(shares), len(rates)).T

    def frame(name: str, **line: object) -> look.Part:
        x, y = divmod(names.index(name), len(rates))
        corners = {"x0": x - 0.45, "x1": x + 0.45, "y0": y - 0.42, "y1": y + 0.42}
        return corners | {"type": "rect", "line": {"color": _INK} | line}

    title, shades, labels = _cells(results, ranked, ranked.scores.reindex(names).to_numpy(float))
    varied = np.nanmax(shades) > np.nanmin(shades)
    alt, frames = f"{MEASURES[ranked.measure]} by NO1 share and learning rate.", []
    if (verdict := ranked.verdict) and verdict.winner and varied:
        best = names.index(verdict.winner)
        alt += f" The best cell is {verdict.winner}, with {labels[best]}."
        labels[best] = f"<b>{labels[best]}</b>"
        frames = [frame(name, width=1, dash="dot") for name in verdict.ties]
        frames.append(frame(verdict.winner, width=3))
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
        "textfont": {"color": _INK},
        "colorscale": [[0, "#f1f1f4"], [0.6, "#a5dfcb"], [1, "#0db688"]],
        # The worst sixth of the cells all get the palest colour. Otherwise a few very bad cells
        # would stretch the scale, and all the others would look the same.
        "zmin": np.nanquantile(shades, 1 / 6) - 1e-9,
        "zmax": np.nanmax(shades) if varied else np.nanmax(shades) + 1,
        "showscale": False,
        "xgap": 2,
        "ygap": 2,
    }
    return style.figure(
        [trace],
        look.named_axis("NO1 share", [f"{100 * share:g} %" for share in shares]),
        look.named_axis("Learning rate", [f"{rate / math.pi:.3g}π" for rate in rates]),
        alt=alt,
        height=height,
        shapes=frames,
        title={"text": title, "font": {"size": 14}, "x": 0.5, "xref": "paper"},
        margin={"l": 8, "r": 8, "t": 36, "b": 8},
    )


def _cells(
    results: ResultTables, ranked: Ranked, values: np.ndarray
) -> tuple[str, np.ndarray, list[str]]:
    """The title, each cell's shade (higher is better) and each cell's text."""
    if ranked.measure == "mean_gap":
        title, shades = f"Mean gap to {results.reference_name}, %", -style.stretched(values)
        labels = [f"{gap:.2g}" if gap < 10 else f"{gap:.0f}" for gap in values]
    elif ranked.measure == "hit_rate":
        title, shades = f"Runs that reach the {results.reference_name}, %", values
        labels = [f"{100 * share:.0f}" for share in values]
    else:
        title = f"Evaluations to {target_words(ranked.target)}"
        worst = values[np.isfinite(values)].max(initial=1)
        shades, labels = -np.log(np.minimum(values, 2 * worst)), list(map(look.effort, values))
    return title, shades, list(np.where(np.isnan(values), "", labels).tolist())
