"""An experiment's summary as text."""

import math

import pandas as pd

from nqea.experiments.judge.advice import beyond_the_edge
from nqea.experiments.judge.results import ResultTables
from nqea.experiments.judge.statistics import units_of
from nqea.experiments.judge.verdict import Verdict, quoted
from nqea.experiments.plan.design import Design
from nqea.running.budget import budget_of
from nqea.solver.options import NQEA, PRESET_WORDS
from nqea.solver.settings import lacks_restarts, resolve
from nqea.words import amount, counted, percent

_IDLE_SHARE = 0.7  # of its time limit; a run on an idle machine computes for more
_EQUAL_WORK = 1.25  # the most that one configuration's evaluations may be of another's


def scope(results: ResultTables) -> str:
    """What the views rest on, and what gaps are measured from."""
    runs, design = results.balanced, results.design
    instances, first = runs["instance"].nunique(), runs.iloc[0]
    where = first["instance"] if instances == 1 else f"{instances} instances"
    reference = f"the {results.reference_name}"
    if instances == 1:
        reference += f", {amount(results.references[results.tasks[0].instance].profit)}"
    parts = [where, counted(runs["seed"].nunique(), "seed"), presets(design), budget(design)]
    return " · ".join([*filter(None, parts), f"gaps from {reference}"])


def presets(design: Design) -> str:
    """Such as "preset paper (Extra crossover)". Empty if no configuration is NQEA."""
    users: dict[str, list[str]] = {}
    for cell in design.cells:
        if cell.algorithm == NQEA:
            users.setdefault(cell.values()["preset"], []).append(cell.name)
    parts = [
        f"{preset} in {quoted(first)}" + f" and {len(others)} more" * bool(others)
        if len(users) > 1
        else f"{preset} ({PRESET_WORDS[preset].label})"
        for preset, (first, *others) in users.items()
    ]
    return f"preset {', and '.join(parts)}" if parts else ""


def budget(design: Design) -> str:
    """The limit of a run, in the unit in which it was set. Empty if they have none in common."""
    if (seconds := _common_seconds(design)) is not None:
        return f"{seconds:g} s a run"
    same, cells = _common_length(design), design.cells
    if any(c.has_own_limit for c in cells) or all(c.values().get("local_search") for c in cells):
        return same and f"{same} a run"
    return f"{budget_of(design.iterations):,} evaluations a run" + (same and f" ({same})")


def unequal_work(results: ResultTables) -> str:
    """Empty if all made about as many evaluations, or had the same time."""
    most = results.balanced.groupby("configuration")["evaluations"].max()
    if not most.max() > _EQUAL_WORK * most.min() or _common_seconds(results.design) is not None:
        return ""
    return (
        f"The work was not equal: {quoted(str(most.idxmin()))} made up to "
        f"{counted(most.min(), 'evaluation')} a run, and {quoted(str(most.idxmax()))} up to "
        f"{most.max():,}. Compare by time to allow for that."
    )


def restarts_note(design: Design) -> str:
    """Empty unless a learning rate of 0 takes the restarts from some of the runs."""
    lack = [lacks_restarts(resolve(**c.options)) for c in design.cells if c.algorithm == NQEA]
    if not any(lack) or all(lack):
        return ""
    return "At a learning rate of 0, the runs neither learn nor restart."


def caveats(results: ResultTables, edge: bool = True) -> list[str]:
    """What keeps the comparison from being level, or from using every run."""
    runs = results.balanced
    notes = list(filter(None, [unequal_work(results), restarts_note(results.design)]))
    timed = results.runs.query("stop_reason == 'time_limit'")
    if len(timed) and (share := (timed["seconds"] / timed["time_limit"]).mean()) < _IDLE_SHARE:
        notes.append(
            f"The machine was busy: timed runs had a processor for only {100 * share:.0f} % of "
            "their time, so some may have had more than others."
        )
    if edge and (note := edge_note(results.design, results.verdict)):
        notes.append(note)
    if spare := len(results.runs) - len(runs):
        notes.append(
            f"To give every configuration the same seeds and distinct instances, the views leave "
            f"out {counted(spare, 'finished run')}. The CSV has them all."
        )
    return [*notes, *dropped_values(results)]


def edge_note(design: Design, verdict: Verdict) -> str:
    """Empty unless a tested sweep's best cell has no neighbour on some side."""
    if not verdict.method or not (further := beyond_the_edge(design, verdict.winner)):
        return ""
    names = " and ".join(
        "NO1 share" if name == "no1_share" else "learning rate" for name in further
    )
    return f"The best cell is on the edge of the grid, so a better {names} may lie beyond it."


def dropped_values(results: ResultTables) -> list[str]:
    """For each instance, what its file held and it does not, and any value that was refuted."""
    design = results.design
    return [
        f"{design.instance_names[at]}: {' '.join(notes)}"
        for at, each in results.references.items()
        if (notes := list(filter(None, [*design.instances[at].left_out, each.note])))
    ]


def summary_table(results: ResultTables) -> pd.DataFrame:
    """One row a configuration, the lowest mean gap first."""
    rows = results.summary.sort_values("mean_gap", kind="stable")

    def record(rule: str) -> list[str]:
        counts = rows[[f"{rule}_{part}" for part in ("wins", "ties", "losses")]]
        return ["/".join(map(str, each)) for each in counts.to_numpy()]

    return pd.DataFrame(
        {
            "Configuration": list(rows.index),
            "Mean gap": list(map(percent, rows["mean_gap"])),
            "95 % interval": list(map(_interval, rows["low"], rows["high"])),
            "Median": list(map(percent, rows["median_gap"])),
            "Best": list(map(percent, rows["best_gap"])),
            "Success": [f"{100 * rate:.0f} %" for rate in rows["hit_rate"]],
            "Against diagonal": record("diagonal"),
            "Against marginal": record("marginal"),
            "Evaluations": [f"{count:,.0f}" for count in rows["evaluations"]],
            "Time": [f"{s:,.2f} s" if s >= 1 else f"{1000 * s:.3g} ms" for s in rows["seconds"]],
        }
    )


def table_key(results: ResultTables) -> str:
    single = units_of(results.balanced) == "seeds"
    unit = "runs" if single else "instances, each judged by its median run,"
    return (
        "The interval allows for a rare bad run that these may have missed. "
        f"Success is the share of runs that reach the {results.reference_name}. The columns "
        f"against diagonal and marginal greedy count the {unit} that win, tie and lose. "
        "Time is the processor time of one run."
    )


def _common_seconds(design: Design) -> float | None:
    seconds, *others = {cell.options.get("time_limit") for cell in design.cells}
    return None if others else seconds


def _common_length(design: Design) -> str:
    """Such as "1,000 iterations", if all runs have that limit and no other."""
    length, *others = {
        None if options["time_limit"] is not None else length
        for options, length in zip(design.run_options, design.lengths, strict=True)
    }
    return counted(length, "iteration") if length and not others else ""


def _interval(low: float, high: float) -> str:
    return "–" if math.isnan(high) else f"{percent(low).removesuffix(' %')}–{percent(high)}"
