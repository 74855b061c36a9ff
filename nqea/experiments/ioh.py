"""An experiment in IOHprofiler's format, which IOHanalyzer and iohinspector read.

A configuration is an algorithm there and has a folder. An instance is a function to maximize.
"""

import json
from collections import defaultdict
from collections.abc import Iterator
from os import PathLike
from pathlib import Path
from typing import Any

import pandas as pd

from nqea.errors import InputError
from nqea.experiments.execute.outcome import AXES, RunOutcome
from nqea.experiments.files import zipped
from nqea.experiments.judge.from_table import TableResults
from nqea.experiments.judge.results import ResultTables
from nqea.files.output import write_whole
from nqea.words import file_stem

_VERSION = "0.3.18"  # of IOHexperimenter, whose files these follow
_COLUMNS = ["evaluations", "raw_y"]


def write_ioh(runs: pd.DataFrame, path: str | PathLike[str]) -> None:
    """Write a table from ``compare`` in IOHprofiler's format.

    A ``path`` that ends in .zip becomes one file, for IOHanalyzer. Any other becomes a new folder,
    for iohinspector.
    """
    target, results = Path(path), TableResults(runs)
    check_ioh_target(target)
    if _is_zip(target):
        write_whole(target, ioh_zip(results))
        return
    for name, text in list(_files(results)):
        (target / name).parent.mkdir(parents=True, exist_ok=True)
        write_whole(target / name, text)


def check_ioh_target(path: Path) -> None:
    """Readers take in all that a folder holds, so older runs in it would be mixed in."""
    if not _is_zip(path) and path.exists() and (path.is_file() or any(path.iterdir())):
        raise InputError(f"{path} already exists. Give a new folder, or a name that ends in .zip.")


def ioh_zip(results: ResultTables) -> bytes:
    return zipped(_files(results))


def _is_zip(path: Path) -> bool:
    return path.suffix.lower() == ".zip"


def _files(results: ResultTables) -> Iterator[tuple[str, str]]:
    rows = defaultdict(list)
    for row, task in enumerate(results.tasks):
        rows[task.cell, task.instance].append(row)
    for (cell, instance), group in sorted(rows.items()):
        first, number = results.runs.iloc[group[0]], instance + 1
        folder = f"{cell + 1}_{file_stem(first['configuration'])}"
        function = f"f{number}_{file_stem(first['instance'])}"
        data = f"data_{function}/IOHprofiler_f{number}_DIM{first['items']}.dat"
        runs = [_run(results.outcomes[row], results.tasks[row].seed) for row in group]
        index = {
            "version": _VERSION,
            "suite": "QKP",
            "function_id": number,
            "function_name": first["instance"],
            "maximization": True,
            "algorithm": {"name": first["configuration"], "info": first["algorithm"]},
            "run_attributes": ["seed"],
            "attributes": _COLUMNS,
            "scenarios": [{"dimension": int(first["items"]), "path": data, "runs": runs}],
        }
        yield f"{folder}/IOHprofiler_{function}.json", json.dumps(index, indent=1)
        yield f"{folder}/{data}", "".join(_lines(results.outcomes[row]) for row in group)


def _run(outcome: RunOutcome, seed: int) -> dict[str, Any]:
    spent, profit = max(_steps(outcome).items())
    best = {"evals": spent, "y": profit, "x": []}  # an experiment keeps no selections
    return {"instance": 1, "evals": max(outcome.evaluations, 1), "best": best, "seed": seed}


def _lines(outcome: RunOutcome) -> str:
    steps = _steps(outcome) | {max(outcome.evaluations, 1): float(outcome.profit)}
    return f"{' '.join(_COLUMNS)}\n" + "".join(f"{at} {profit}\n" for at, profit in steps.items())


def _steps(outcome: RunOutcome) -> dict[int, float]:
    """The best profit by evaluations. Readers know a run's start by its one line for the first."""
    spent, profits = outcome.curve[:, [AXES.index("evaluations"), -1]].T.tolist()
    return dict(zip([1, *map(int, spent[1:])], profits, strict=True))
