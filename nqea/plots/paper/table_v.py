"""Table V as printed, beside what is recomputed."""

from collections.abc import Callable, Iterable

import pandas as pd

from nqea.baselines.greedy import RULES
from nqea.exact.prove import Proof
from nqea.exact.reference import PROVEN, Reference
from nqea.instances.table_v import TABLE_V
from nqea.paper.reproduction import ADDITIONS, READINGS, Reproduction
from nqea.plots import style
from nqea.plots.captions import captioned, of_table
from nqea.plots.experiments import look
from nqea.words import amount, percent

COLOURS = dict(
    zip(READINGS | ADDITIONS, [style.SERIES[at] for at in (0, 2, 3, 5, 6, 1)], strict=True)
)
MEASURES: dict[str, Callable[[pd.DataFrame], str]] = {
    "Median profit": lambda runs: amount(float(runs["profit"].median())),
    "Best profit": lambda runs: amount(runs["profit"].max().item()),
    "Runs at the optimum": lambda runs: f"{(runs['gap_percent'] == 0).sum()} of {len(runs)}",
}
# The row whose instance was not recovered.
_LAST_ROW = {"items": 350, "greedy": 1_394_801, "pisinger": 1_395_078, "nqea": 1_395_078}


def table(work: Reproduction) -> pd.DataFrame:
    """The printed profits, the optima and our greedy rules, as far as they are computed."""
    rows = {
        f"{name}, in the paper": [
            *(amount(getattr(row, f"printed_{name.lower()}")) for row in TABLE_V),
            amount(_LAST_ROW[name.lower()]),
        ]
        for name in ("Greedy", "Pisinger", "NQEA")
    }
    rows["Optimum, proven here"] = [*(_proof(work.proofs.get(i)) for i in work.instances), ""]
    for rule in RULES if "table" in work.results else ():
        rows[f"{rule.title()} greedy"] = [*map(amount, _greedy_profits(work, rule)), ""]
    return _by_items(rows, [*(row.items for row in TABLE_V), _LAST_ROW["items"]])


def our_runs(work: Reproduction, measure: str) -> pd.DataFrame:
    rows = {
        str(name): [MEASURES[measure](own) for _, own in runs.groupby("items")]
        for name, runs in _runs(work).groupby("configuration", sort=False)
    }
    return _by_items(rows, (row.items for row in TABLE_V))


def gaps(work: Reproduction, height: int = 480) -> style.Figure:
    """Each figure's gap to the optimum. A preset's is its median, with a bar from best to worst."""
    optima = [Reference(row.optimum, PROVEN) for row in TABLE_V]
    sizes = [row.items for row in TABLE_V]
    fixed: dict[str, tuple[list[int], str]] = {
        "NQEA, in the paper": ([row.printed_nqea for row in TABLE_V], "circle-open"),
        "Greedy, in the paper": ([row.printed_greedy for row in TABLE_V], "square-open"),
        "Diagonal greedy": (_greedy_profits(work, "diagonal"), "triangle-down"),
        "Marginal greedy": (_greedy_profits(work, "marginal"), "triangle-up"),
    }
    traces = []
    for name, (profits, symbol) in fixed.items():
        values = [optimum.gap(profit) for optimum, profit in zip(optima, profits, strict=True)]
        colour = style.BEST if symbol == "circle-open" else style.GREEDY
        marker = {"symbol": symbol, "color": colour, "line": {"width": 2 * ("open" in symbol)}}
        traces.append(_dots(name, [at - 0.36 for at in range(len(sizes))], values, marker))
    for step, (preset, own) in enumerate(_runs(work).groupby("configuration", sort=False)):
        spread = own.groupby("items")["gap_percent"].agg(["min", "median", "max"])
        places = [sizes.index(items) - 0.22 + 0.115 * step for items in spread.index]
        low, middle, high = style.stretched(spread.to_numpy().T)
        colour = COLOURS[str(preset)]
        bars = {"array": high - middle, "arrayminus": middle - low, "width": 0, "color": colour}
        dots = _dots(str(preset), places, list(spread["median"]), {"color": colour})
        traces.append(dots | {"error_y": bars | {"symmetric": False}})
    ends = [-0.5, len(sizes) - 0.5]
    top = look.level("optimum", 0, {"color": style.OPTIMUM, "width": 1.5}, ends)
    worst = "; ".join(f"{trace['name']} {percent(max(trace['customdata']))}" for trace in traces)
    ticks = {"tickvals": list(range(len(sizes))), "ticktext": sizes, "showgrid": False}
    figure = style.figure(
        [top | {"showlegend": False}, *traces],
        style.axis("Items", range=ends, **ticks),
        style.axis("Gap to proven optimum", autorange="reversed", **look.gap_ticks()),
        alt=f"Gaps to the optimum on Table V's instances. The largest of each: {worst}.",
        height=height,
        legend=look.LEGEND_BELOW,
        shapes=[_shade(at) for at in range(1, len(sizes), 2)],
    )
    return captioned(figure, "Table V, recomputed", of_table(_runs(work)))


def _runs(work: Reproduction) -> pd.DataFrame:
    done = work.results
    return pd.concat(done[part].runs for part in ("table", "additions") if part in done)


def _greedy_profits(work: Reproduction, rule: str) -> list[int]:
    return work.results["table"].runs.groupby("items")[f"{rule}_greedy"].first().tolist()


def _by_items(rows: dict[str, list[str]], sizes: Iterable[int]) -> pd.DataFrame:
    header = ["Items", *map(str, sizes)]
    return pd.DataFrame([[name, *cells] for name, cells in rows.items()], columns=header)


def _dots(name: str, places: list[float], gaps: list[float], marker: look.Part) -> look.Part:
    return {
        "type": "scatter",
        "mode": "markers",
        "name": name,
        "x": places,
        "y": style.stretched(gaps),
        "customdata": gaps,
        "marker": marker | {"size": 9},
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
