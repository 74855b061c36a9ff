"""How close each preset gets, and what the controls and each reading of the paper are worth."""

import argparse
import math
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

import nqea
from benchmarks.collection import Case, public_cases, table_v_cases
from benchmarks.report import check_targets, print_table
from nqea.solver.option_text import describe
from nqea.solver.options import TABLE_III

SEEDS = 10
FROZEN = {"learning": False}
RATES = [turns * math.pi for turns in (0, 0.01, 0.05)]
READINGS = [
    *(("repair", "diagonal"), ("refill", False), ("start", "marginal")),
    *(("step12", "new_best"), ("step12", "iteration"), ("step12", "off")),
]
# None of these was used to choose a preset's values.
STORIES = [
    *(f"{kind}-{sites}-0.2-11" for kind in ("airports", "satellites") for sites in (200, 300)),
    *(
        "subgraph-200-25-10-11",
        "subgraph-300-30-8-11",
        "clique-200-12-40-11",
        "clique-300-14-50-11",
    ),
]


def gaps_of(cases: list[Case], options: dict[str, Any]) -> NDArray:
    """One row a case, one column a seed. Without ``iterations``, a run has 21,001 evaluations."""
    runs = nqea.compare([case.instance for case in cases], {"run": options}, SEEDS)
    profits = runs.groupby("instance", sort=False)["profit"]
    return np.array(
        [[case.gap(p) for p in group] for case, (_, group) in zip(cases, profits, strict=True)]
    )


def print_rows(rows: dict[str, NDArray]) -> None:
    def row(name: str, gaps: NDArray) -> list[str]:
        shares = (f"{100 * share.mean():.1f} %" for share in (gaps <= 1, gaps <= 0))
        return [name, f"{gaps.mean():.3g} %", f"{gaps.max():.2f} %", *shares]

    header = ["", "mean gap", "worst gap", "within 1 %", "at best known"]
    print_table(header, (row(*each) for each in rows.items()))


def readings(cases: list[Case]) -> dict[str, bool]:
    @cache
    def run(preset: str, **options: Any) -> NDArray:
        return gaps_of(cases, {"preset": preset, "iterations": 1000} | options)

    print_rows(
        {
            f"{rule} greedy": np.array([c.gap(nqea.greedy(c.instance, rule).profit) for c in cases])
            for rule in ("diagonal", "marginal")
        }
        | {"`literal`, from the marginal greedy": run("literal", start="marginal")}
        | {f"`{preset}`": run(preset) for preset in ("literal", "faithful", "paper", "elite")}
        | {f"`faithful`, `{n}={v!r}`": run("faithful", **{n: v}) for n, v in READINGS}
    )
    controls: dict[str, dict[str, Any]] = {"as it is": {}, "qubits frozen": FROZEN}
    controls |= {describe("learning_rate", rate): {"learning_rate": rate} for rate in RATES}
    controls |= {f"NO1 {100 * share:.0f} %": {"no1_share": share} for share in TABLE_III}
    presets = ("faithful", "paper", "elite")
    for_all = ("as it is", "qubits frozen", "NO1 90 %", "NO1 10 %")

    def cell(preset: str, name: str) -> str:
        wanted = preset == "faithful" or name in for_all
        return f"{run(preset, **controls[name]).mean():.2g} %" if wanted else ""

    print_table(
        ["mean gap", *(f"`{preset}`" for preset in presets)],
        ([name, *(cell(preset, name) for preset in presets)] for name in controls),
    )
    faithful, paper = run("faithful"), run("paper")
    still, hasty = (run("faithful", learning_rate=RATES[end]).mean() for end in (0, -1))
    ratios = [run("faithful", no1_share=share).mean() for share in TABLE_III]
    return {
        "paper: mean gap at most 0.15 %": paper.mean() <= 0.15,
        "faithful: mean gap at most 0.2 %": faithful.mean() <= 0.2,
        "faithful: 95 % of runs within 1 %": (faithful <= 1).mean() >= 0.95,
        "faithful: 5 times the gap with a learning rate of 0": still >= 5 * faithful.mean(),
        "faithful: 3 times the gap at 0.05π": hasty >= 3 * faithful.mean(),
        "faithful: the five ratios differ 2.5-fold": max(ratios) >= 2.5 * min(ratios),
    }


def maps_and_graphs() -> dict[str, bool]:
    stories = [
        Case(recipe, instance, nqea.solve(instance, "hybrid").profit)
        for recipe, instance in zip(STORIES, map(nqea.from_recipe, STORIES), strict=True)
    ]
    told = {preset: gaps_of(stories, {"preset": preset}) for preset in ("elite", "faithful")}
    print_rows({f"`{preset}`, maps and graphs": gaps for preset, gaps in told.items()})
    lead = (told["faithful"] - told["elite"]).mean(axis=1).round(9)
    return {"elite: no worse than faithful on any map or graph": bool(np.all(lead >= 0))}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="holds best_known.csv and standard/")
    cases = [*public_cases(parser.parse_args().folder, "standard"), *table_v_cases()]
    print(f"{len(STORIES)} instances, {SEEDS} seeds, 21,001 evaluations\n")
    targets = maps_and_graphs()
    print(f"{len(cases)} instances, {SEEDS} seeds, 1000 iterations\n")
    check_targets(targets | readings(cases))


if __name__ == "__main__":
    main()
