"""As much of an experiment's design as its table of runs tells."""

import itertools
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import pandas as pd

from nqea.errors import OptionError
from nqea.experiments.plan.configuration import (
    Configuration,
    OptionValues,
    configuration_from,
    described,
)
from nqea.experiments.plan.design import ITERATIONS, Design, unused_name
from nqea.experiments.plan.grid import in_order
from nqea.instances.instance import Instance
from nqea.running.algorithms import ALGORITHMS, FUNCTION, NQEA
from nqea.solver.option_text import describe, parse
from nqea.solver.options import OPTIONS, TABLE_III
from nqea.solver.schedule import compact

_GRID = ("no1_share", "learning_rate")


@dataclass(frozen=True)
class _ListedDesign(Design):
    listed: tuple[Configuration, ...]

    @cached_property
    def cells(self) -> tuple[Configuration, ...]:
        return self.listed


def design_of(runs: pd.DataFrame) -> Design:
    cells = tuple(map(_configuration, runs.drop_duplicates("configuration").to_dict("records")))
    instances = tuple(Instance([[0]], [0], 0, name=name) for name in runs["instance"].unique())
    seeds = tuple(runs["seed"].unique().tolist())
    bases, sweep = cells, _grid(cells)
    if sweep:
        bases, cells = (Configuration("NQEA", NQEA, {}),), _in_grid_order(cells, sweep)
    return _ListedDesign(instances, bases, seeds, ITERATIONS.default, sweep, cells)


def _configuration(row: dict[Any, Any]) -> Configuration:
    algorithm, declared, options = FUNCTION, {"time_limit": OPTIONS["time_limit"]}, {}
    if row["algorithm"] in ALGORITHMS:
        algorithm, declared = row["algorithm"], ALGORITHMS[row["algorithm"]].options
    for name, option in declared.items():
        if name in row and name != "iterations":  # that column is what a run spent
            with suppress(OptionError):  # it is empty where a joined table lacked the column
                options[name] = parse(option, str(row[name]))
    return Configuration(row["configuration"], algorithm, options)


def _point(cell: Configuration) -> OptionValues:
    return {name: compact(cell.options.get(name)) for name in _GRID}


def _grid(cells: tuple[Configuration, ...]) -> dict[str, tuple[Any, ...]]:
    """The values, if this is one configuration swept over NO1 shares and learning rates."""
    points = list(map(_point, cells))
    if not all(isinstance(v, float) or v == TABLE_III for point in points for v in point.values()):
        return {}
    # A sweep names a cell by its configuration and then by the values, in either order.
    bases = {
        cell.name.replace(describe("no1_share", cell.options["no1_share"]), "").replace(
            describe("learning_rate", point["learning_rate"]), ""
        )
        for cell, point in zip(cells, points, strict=True)
    }
    sweep = {name: tuple(in_order({point[name] for point in points})) for name in _GRID}
    return sweep if len(bases) == 1 and min(map(len, sweep.values())) > 1 else {}


def _in_grid_order(
    cells: tuple[Configuration, ...], sweep: dict[str, tuple[Any, ...]]
) -> tuple[Configuration, ...]:
    """With a cell that has no runs in each place that the table leaves empty."""
    present, ordered = {tuple(_point(cell).values()): cell for cell in cells}, []
    for values in itertools.product(*sweep.values()):
        options = dict(zip(_GRID, values, strict=True))
        name = unused_name(described(NQEA, options), (cell.name for cell in cells))
        ordered.append(present.get(values) or configuration_from(name, options))
    return tuple(ordered)
