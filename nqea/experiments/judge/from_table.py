"""The results of an experiment, read back from its table of runs.

The table may have been filtered, sorted, joined to others or saved on the way, so only its cells
count, and nothing that it remembers of where it came from.
"""

import warnings
from functools import cached_property
from typing import Any, cast

import numpy as np
import pandas as pd

from nqea.errors import InputError, OptionError
from nqea.exact.reference import PROVEN, Reference
from nqea.experiments.execute.baselines import Baselines
from nqea.experiments.execute.outcome import RunOutcome, curve_from_text
from nqea.experiments.judge.measures import MEASURES, ranked
from nqea.experiments.judge.results import ResultTables
from nqea.experiments.judge.statistics import gaps_of
from nqea.experiments.judge.table_design import design_of
from nqea.experiments.judge.verdict import Verdict
from nqea.experiments.judge.words import presets, unequal_work
from nqea.experiments.plan.design import Task, unused_name
from nqea.files.tables.sheet import defused
from nqea.words import counted

_TEXTS = ["instance", "configuration", "algorithm", "reference_kind", "stop_reason"]
_NUMBERS = [
    *("items", "seed", "profit", "weight", "gap_percent", "reference", *Baselines._fields),
    *("iterations", "evaluations", "seconds"),
]
_RUN = ["instance", "configuration", "seed"]


def summary(runs: pd.DataFrame) -> pd.DataFrame:
    """One row for each configuration in a table from ``compare``. Gaps are in percent.

    ``low`` and ``high`` are the 95 % interval of ``mean_gap``, and ``hit_rate`` is the share of
    runs with no gap. Wins, ties and losses are against each greedy rule.
    """
    return comparable(runs).summary


def verdict(runs: pd.DataFrame, measure: str = "mean_gap", *, look: int = 1) -> Verdict:
    """Which configurations in a table from ``compare`` really differ.

    ``measure`` is "mean_gap", "hit_rate" (how often a run has no gap) or "effort" (the evaluations
    to reach a gap that half of all runs reach). If you add seeds or instances after reading a
    verdict, pass ``look=2``, then 3, and so on. The tests then grow stricter, as looking again and
    again would otherwise find false differences. For the same reason, judge the whole table: do not
    first drop configurations or instances by their results.

    The sentence also says if marginal greedy does better, and what to try then, and if the
    configurations did unequal work. It ends with NQEA's preset.
    """
    if measure not in list(MEASURES):
        raise OptionError(f"measure is {measure!r}; expected one of {', '.join(MEASURES)}.")
    results = comparable(runs)
    results.look = look
    judged = cast(Verdict, ranked(results, measure).verdict)
    preset = presets(results.design)
    parts = judged.sentence, unequal_work(results), preset and f"NQEA has the {preset}."
    return judged._replace(sentence=" ".join(filter(None, parts)))


def comparable(runs: pd.DataFrame) -> "TableResults":
    """For a public function that compares configurations: its caller hears what is left out."""
    results = TableResults(runs)
    if results.balanced.empty:
        raise InputError(
            "No instance and seed in the table was run with every configuration, so they cannot "
            "be compared. Run them with the same instances and seeds."
        )
    if spare := len(results.runs) - len(results.balanced):
        warnings.warn(
            f"This leaves out {counted(spare, 'run')} of {len(results.runs):,}, so that every "
            "configuration has the same instances and seeds.",
            stacklevel=3,
        )
    return results


class TableResults(ResultTables):
    """Its design holds stand-ins for the instances, of which a table keeps only the names."""

    def __init__(self, table: pd.DataFrame) -> None:
        self.runs = runs = _with_one_reference(_without_repeats(_checked(table)))
        self.design = design = design_of(runs)
        instances = {name: at for at, name in enumerate(runs["instance"].unique())}
        cells = {cell.name: at for at, cell in enumerate(design.cells)}
        self.tasks = [
            Task("", instances[instance], cells[cell], seed)
            for instance, cell, seed in runs[_RUN].itertuples(index=False)
        ]
        firsts = list(enumerate(runs.drop_duplicates("instance").to_dict("records")))
        self.baselines = {
            at: Baselines(*(row[name] for name in Baselines._fields)) for at, row in firsts
        }
        self.references = {
            at: Reference(row["reference"], row["reference_kind"]) for at, row in firsts
        }
        present = runs.groupby(["instance", "seed"])["configuration"].transform("size")
        self.balanced = runs[present == runs["configuration"].nunique()]

    @cached_property
    def outcomes(self) -> list[RunOutcome]:  # type: ignore[override]
        """Read only when a view needs the curves, which a table from the first release lacks."""
        if "improvements" not in self.runs or self.runs["improvements"].isna().any():
            raise InputError(
                "This needs the course of each run, which is in the column 'improvements', and "
                'the table lacks some of it. The summary, the verdict and view="final_gaps" do not.'
            )
        return list(map(_outcome, self.runs.to_dict("records")))


def _outcome(row: dict[Any, Any]) -> RunOutcome:
    counts = row["iterations"], row["evaluations"], row["seconds"]
    try:
        curve = curve_from_text(str(row["improvements"]), *counts)
    except ValueError:
        raise InputError(
            f"The improvements of {_run_name(row)} are damaged; expected profit@evaluations, "
            "with spaces in between."
        ) from None
    return RunOutcome(row["profit"], row["weight"], *counts, row["stop_reason"], curve)


def _checked(table: Any) -> pd.DataFrame:
    if not isinstance(table, pd.DataFrame):
        raise TypeError(
            f"Expected the table from nqea.compare, not {type(table).__name__}. "
            "pandas.read_csv opens a saved one."
        )
    in_index = [name for name in table.index.names if name is not None and name not in table]
    runs = (table.reset_index(in_index) if in_index else table).reset_index(drop=True)
    if missing := [name for name in (*_TEXTS, *_NUMBERS) if name not in runs]:
        raise InputError(f"The table lacks columns that nqea.compare gives: {', '.join(missing)}.")
    if runs.empty:
        raise InputError("The table has no rows.")
    for name in (*_TEXTS, *_NUMBERS):
        cells = runs[name] if name in _TEXTS else pd.to_numeric(runs[name], errors="coerce")
        if cells.isna().any():
            row = int(cells.isna().to_numpy().argmax())
            wanted = "a number"
            if name in _TEXTS:
                wanted = "text. Names such as None or NA need read_csv(..., keep_default_na=False)"
            raise InputError(f"Row {row} has {runs[name][row]} as its {name}; expected {wanted}.")
        runs[name] = cells.astype(str).map(_as_before_csv) if name in _TEXTS else cells
    return runs


def _as_before_csv(name: str) -> str:
    return name[1:] if name and defused(name[1:]) == name else name


def _without_repeats(runs: pd.DataFrame) -> pd.DataFrame:
    """One name for each instance and one instance for each name, and then each run once."""
    traits = ["instance", "items", *Baselines._fields]
    if "fingerprint" in runs and runs["fingerprint"].notna().all():
        traits = ["fingerprint"]
    identities = runs.groupby(traits, sort=False).ngroup()
    names: list[str] = []
    for name in runs["instance"][~identities.duplicated()]:
        names.append(unused_name(name, names))
    named = runs.assign(instance=[names[identity] for identity in identities])
    distinct = named.drop_duplicates([*_RUN, "profit", "weight", "evaluations"])
    if len(clashes := distinct[distinct.duplicated(_RUN)]):
        raise InputError(
            f"The table holds two different runs of {_run_name(clashes.iloc[0])}. Before joining "
            "two tables, give their configurations different names."
        )
    return distinct.reset_index(drop=True)


def _with_one_reference(runs: pd.DataFrame) -> pd.DataFrame:
    """Two experiments may have measured their gaps from different profits. The stronger holds."""
    ranked = runs.iloc[np.lexsort([-runs["reference"], runs["reference_kind"] != PROVEN])]
    strongest = ranked.groupby("instance")[["reference", "reference_kind"]].transform("first")
    joined = runs.assign(
        reference=strongest["reference"], reference_kind=strongest["reference_kind"]
    )
    kept = runs["reference"] == joined["reference"]
    return joined.assign(gap_percent=runs["gap_percent"].where(kept, gaps_of(joined, "profit")))


def _run_name(row: Any) -> str:
    return f"{row['configuration']!r} on {row['instance']!r} with seed {row['seed']}"
