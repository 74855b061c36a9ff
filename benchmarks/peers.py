"""`hybrid` beside dwave-samplers and OR-Tools on Table V from 100 items up. About 6 minutes.

    python -m benchmarks.peers [--plot peers.svg]

Needs the `peers` extra.
"""

import os

# Before NumPy loads: idle threads of its own would count as the peers' CPU time.
os.environ["OPENBLAS_NUM_THREADS"] = "1"

import argparse
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike, NDArray

from benchmarks.collection import Case, table_v_cases
from benchmarks.peers_solvers import SOLVERS, Trace
from benchmarks.report import check_targets, print_table
from nqea.plots import style

SEEDS, LIMIT = 5, 5.0
MOMENTS = (0.001, 0.01, 0.1, 1, LIMIT)

Traces = dict[str, list[Trace]]  # for each solver, one a seed


def gaps_at(case: Case, traces: list[Trace], moments: ArrayLike) -> NDArray:
    """The median gap at each moment; 100 % before the first feasible solution."""
    profits = []
    for trace in traces:
        seconds, profit = np.transpose([(0, 0), *trace])
        profits.append(np.maximum.accumulate(profit)[np.searchsorted(seconds, moments) - 1])
    return 100 * (1 - np.median(profits, axis=0) / case.best_known)


def time_to_optimum(case: Case, traces: list[Trace]) -> tuple[float, int]:
    """The median time, a run that never got there counting at the limit; and how many did."""
    times = [
        min([LIMIT, *(seconds for seconds, profit in trace if profit >= case.best_known)])
        for trace in traces
    ]
    return float(np.median(times)), sum(seconds < LIMIT for seconds in times)


def lead(case: Case, traces: Traces) -> float:
    times = {name: time_to_optimum(case, runs)[0] for name, runs in traces.items()}
    ours = times.pop("hybrid")
    return min(times.values()) / ours


def print_tables(measured: list[tuple[Case, Traces]]) -> None:
    def cell(case: Case, traces: list[Trace]) -> str:
        seconds, hits = time_to_optimum(case, traces)
        return f"{1000 * seconds:,.{2 if seconds < 0.01 else 0}f} ms ({hits})"

    print(f"Median time to the optimum (runs of {SEEDS} that reached it; others at {LIMIT:g} s)\n")
    print_table(
        ["items", *SOLVERS, "fastest peer / hybrid"],
        (
            [
                case.instance.size,
                *(cell(case, each) for each in traces.values()),
                f"{lead(case, traces):,.0f}",
            ]
            for case, traces in measured
        ),
    )
    print("Gap at equal time, %: the worst instance's median\n")
    worst = {
        name: np.max([gaps_at(case, traces[name], MOMENTS) for case, traces in measured], axis=0)
        for name in SOLVERS
    }
    print_table(
        ["solver", *(f"{1000 * moment:,g} ms" for moment in MOMENTS)],
        ([name, *("none" if g == 100 else f"{g:.2g}" for g in worst[name])] for name in SOLVERS),
    )


def draw(measured: list[tuple[Case, Traces]], path: Path) -> None:
    from matplotlib import pyplot, rc_context  # type: ignore[import-not-found, unused-ignore]

    moments = np.geomspace(5e-5, LIMIT, 300)
    with rc_context({"svg.fonttype": "none", "axes.spines.top": False, "axes.spines.right": False}):
        figure, panels = pyplot.subplots(
            2, 2, figsize=(9, 6), sharex=True, sharey=True, layout="constrained"
        )
        for panel, (case, traces) in zip(panels.flat, measured, strict=True):
            for (name, runs), colour in zip(traces.items(), style.SERIES, strict=False):
                gaps = gaps_at(case, runs, moments)
                shown = np.where(gaps < 100, gaps, np.nan)
                panel.step(moments, shown, where="post", label=name, color=colour, linewidth=2)
            panel.set(title=case.name, xscale="log")
            panel.set_yscale("symlog", linthresh=0.001, linscale=0.7)
            panel.set_yticks([0, 0.01, 0.1, 1, 10], ["optimum", "0.01", "0.1", "1", "10"])
            panel.set_xticks(10.0 ** np.arange(-4, 1), ["0.1 ms", "1 ms", "10 ms", "0.1 s", "1 s"])
            panel.set_ylim(-0.0004, 100)
            panel.grid(alpha=0.25)
        figure.legend(*panel.get_legend_handles_labels(), loc="outside upper center", ncols=4)
        figure.supxlabel("CPU time")
        figure.supylabel(f"Gap to the optimum, % (median of {SEEDS} seeds)")
        path.parent.mkdir(parents=True, exist_ok=True)
        figure.savefig(path)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--plot", type=Path, default=Path("peers.svg"))
    plot = parser.parse_args().plot
    measured = []
    for case in table_v_cases():
        if case.instance.size >= 100:
            solvers = {name: prepare(case) for name, prepare in SOLVERS.items()}
            traces = {
                name: [solve(seed, LIMIT) for seed in range(SEEDS)]
                for name, solve in solvers.items()
            }
            measured.append((case, traces))
    print_tables(measured)
    draw(measured, plot)
    check_targets(
        {
            f"{case.name}: 100 times sooner than the fastest peer": lead(case, traces) >= 100
            for case, traces in measured
        }
    )


if __name__ == "__main__":
    main()
