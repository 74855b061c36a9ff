"""Table V as printed, beside what is recomputed."""

from collections.abc import Iterable

import pandas as pd

from nqea.exact.prove import Proof
from nqea.exact.reference import PROVEN, Reference
from nqea.experiments.results import ResultTables
from nqea.instances.table_v import TABLE_V
from nqea.paper.reproduction import PRESETS, Reproduction
from nqea.plots import style
from nqea.plots.experiments import look
from nqea.words import amount, percent

PRESET_COLOURS = {"literal": style.ALERT, "paper": style.BEST, "hybrid": style.SERIES[1]}
# The row whose instance was not recovered.
_LAST_ROW = {"items": 350, "greedy": 1_394_801, "pisinger": 1_395_078, "nqea": 1_395_078}


def table(work: Reproduction, results: ResultTables) -> pd.DataFrame:
    """One column an instance. Rows that are not yet computed are left out."""
    rows = {
        f"Printed: {name}": [
            *(amount(getattr(row, f"printed_{name.lower()}")) for row in TABLE_V),
            amount(_LAST_ROW[name.lower()]),
        ]
        for name in ("greedy", "Pisinger", "NQEA")
    }

    def add(name: str, cells: Iterable[str]) -> None:
        rows[name] = [*cells, ""]

    add("Optimum, known", (amount(row.optimum) for row in TABLE_V))
    if proofs := work.proofs.copy():
        add("Optimum, proven here", (_proof(proofs.get(each)) for each in work.instances))
    for position, rule in enumerate(("Diagonal", "Marginal")):
        add(f"{rule} greedy", (amount(b[position]) for b in work.table.baselines.values()))
    runs = results.balanced
    for preset in PRESETS if runs["instance"].nunique() == len(TABLE_V) else ():
        each = [own for _, own in runs[runs["configuration"] == preset].groupby("items")]
        add(f"{preset}: best", (amount(own["profit"].max().item()) for own in each))
        add(f"{preset}: median", (amount(float(own["profit"].median())) for own in each))
        add(
            f"{preset}: hit rate", (f"{(own['gap_percent'] == 0).sum()}/{len(own)}" for own in each)
        )
    header = ["Items", *(str(row.items) for row in TABLE_V), str(_LAST_ROW["items"])]
    return pd.DataFrame([[name, *cells] for name, cells in rows.items()], columns=header)


def gaps(work: Reproduction, results: ResultTables, height: int = 380) -> style.Figure:
    """Each figure's gap to the optimum. A preset's is its median, with a bar from best to worst."""
    optima = [Reference(row.optimum, PROVEN) for row in TABLE_V]
    sizes = [row.items for row in TABLE_V]
    baselines = work.table.baselines.values()
    fixed: dict[str, tuple[list[float], str]] = {
        "diagonal greedy": ([each.diagonal_greedy for each in baselines], "triangle-down"),
        "marginal greedy": ([each.marginal_greedy for each in baselines], "triangle-up"),
        "printed greedy": ([row.printed_greedy for row in TABLE_V], "square-open"),
        "printed NQEA": ([row.printed_nqea for row in TABLE_V], "circle-open"),
    }
    traces = []
    for name, (profits, symbol) in fixed.items():
        values = [optimum.gap(profit) for optimum, profit in zip(optima, profits, strict=True)]
        colour = style.BEST if name == "printed NQEA" else style.GREEDY
        marker = {"symbol": symbol, "color": colour, "line": {"width": 2 * ("open" in symbol)}}
        traces.append(_dots(name, [at - 0.24 for at in range(len(sizes))], values, marker))
    runs = results.balanced
    for step, (preset, own) in enumerate(runs.groupby("configuration", sort=False)):
        spread = own.groupby("items")["gap_percent"].agg(["min", "median", "max"])
        places = [sizes.index(items) - 0.04 + 0.14 * step for items in spread.index]
        low, middle, high = style.stretched(spread.to_numpy().T)
        colour = PRESET_COLOURS[str(preset)]
        bars = {"array": high - middle, "arrayminus": middle - low, "width": 0, "color": colour}
        dots = _dots(str(preset), places, list(spread["median"]), {"color": colour})
        traces.append(dots | {"error_y": bars | {"symmetric": False}})
    ends = [-0.5, len(sizes) - 0.5]
    top = look.level("optimum", 0, {"color": style.OPTIMUM, "width": 1.5}, "x", ends)
    worst = "; ".join(f"{trace['name']} {percent(max(trace['customdata']))}" for trace in traces)
    ticks = {"tickvals": list(range(len(sizes))), "ticktext": sizes, "showgrid": False}
    return style.figure(
        [top | {"showlegend": False}, *traces],
        style.axis("Items", range=ends, **ticks),
        style.axis("Gap to proven optimum", autorange="reversed", **look.gap_ticks()),
        alt=f"Gaps to the optimum on Table V's instances. The largest of each: {worst}.",
        height=height,
        legend=look.LEGEND_BELOW,
        shapes=[_shade(at) for at in range(1, len(sizes), 2)],
    )


def _dots(name: str, places: list[float], gaps: list[float], marker: look.Part) -> look.Part:
    return {
        "type": "scatter",
        "mode": "markers",
        "name": name,
        "x": places,
        "y": style.stretched(gaps),
        "customdata": gaps,
        "marker": marker | {"size": 10},
        "hovertemplate": "%{fullData.name}: %{customdata:.2~r} %<extra></extra>",
    }


def _shade(at: int) -> look.Part:
    place = {"x0": at - 0.5, "x1": at + 0.5, "yref": "paper", "y0": 0, "y1": 1, "layer": "below"}
    return place | {"fillcolor": style.translucent(style.GREEDY, 0.08), "line": {"width": 0}}


def _proof(proof: Proof | None) -> str:
    if proof is None:
        return "…"
    if proof.proven:
        return amount(proof.profit)
    return f"not proven: {amount(proof.profit)} to {amount(proof.bound)}"
