"""Public instances with their best-known values, from a folder that the user supplies.

The folder holds ``best_known.csv`` (file, items, capacity, best_known) and the files that it names.
"""

import csv
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import nqea
from nqea.instances.table_v import TABLE_V


class Case(NamedTuple):
    name: str
    instance: nqea.Instance
    best_known: float

    def gap(self, profit: float) -> float:
        """Percent below the best-known value."""
        return 100 * (1 - profit / self.best_known)


def public_cases(folder: Path, group: str) -> Iterator[Case]:
    """The cases whose file name starts with ``group``, such as "standard"."""
    with (folder / "best_known.csv").open(newline="") as table:
        rows = [row for row in csv.DictReader(table) if row["file"].startswith(group)]
    if not rows:
        raise SystemExit(f"{folder / 'best_known.csv'} lists no file under {group}.")
    for row in rows:
        instance = nqea.read_instance(folder / row["file"], capacity=int(row["capacity"]))
        yield Case(Path(row["file"]).name, instance, float(row["best_known"]))


def table_v_cases() -> Iterator[Case]:
    for row in TABLE_V:
        instance = row.instance()
        yield Case(instance.name, instance, row.optimum)
