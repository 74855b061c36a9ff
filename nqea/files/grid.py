"""A small instance as one editable grid, and back."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from nqea.errors import InstanceError
from nqea.files.formats.lines import quoted, spelled
from nqea.files.tables.numbers import parse_cell
from nqea.files.tables.sheet import clean
from nqea.instances.instance import Instance
from nqea.instances.units import Number, array_from_units

MAX_GRID_ITEMS = 50
TYPED = "Typed in the grid"


def pair_column(item: int) -> str:
    return f"with {item}"


def typed_number(cell: Any, what: str) -> Number:
    """What the user typed, with either decimal mark. An empty cell is 0."""
    text = typed_text(cell) or "0"
    point, comma = parse_cell(text, "point"), parse_cell(text, "comma")
    value = comma if point is None else point
    if value is None or value < 0:
        raise InstanceError(f"{what} is {quoted(text)}; expected a number, 0 or more.")
    if "," in text and comma not in (None, value):
        raise InstanceError(f"{what} may be {point} or {comma}. Type one of these.")
    return value


def typed_text(cell: Any) -> str:
    return "" if pd.isna(cell) else clean(str(cell))


def item_list(names: Sequence[str], weights: NDArray, profits: NDArray) -> pd.DataFrame:
    """As text, since the browser's number cells round, and drop signs and commas unasked."""
    return pd.DataFrame({"name": names, "weight": spelled(weights), "profit": spelled(profits)})


def from_item_list(rows: pd.DataFrame) -> tuple[list[str], list[Number], list[Number]]:
    """The names, the weights and the own profits."""
    names, weights, profits = list(map(typed_text, rows["name"])), [], []
    for row, (name, weight, profit) in enumerate(
        zip(names, rows["weight"], rows["profit"], strict=True), 1
    ):
        if not name:
            raise InstanceError(f"Row {row} has no name.")
        if not typed_text(weight):
            raise InstanceError(f"{quoted(name)} has no weight.")
        weights.append(typed_number(weight, f"The weight of {quoted(name)}"))
        profits.append(typed_number(profit, f"The own profit of {quoted(name)}"))
    return names, weights, profits


def filled_rows(rows: pd.DataFrame) -> pd.DataFrame:
    return rows[rows.drop(columns="item", errors="ignore").map(typed_text).ne("").any(axis=1)]


def to_grid(instance: Instance) -> pd.DataFrame:
    """A row an item, with its pair profits below the diagonal. ``item`` names its column."""
    pairs = array_from_units(instance.pair_units().toarray(), instance.profit_decimals)
    shared = {pair_column(item): np.where(row, spelled(row), "") for item, row in enumerate(pairs)}
    items = item_list(instance.labels, instance.weights, instance.item_profits)
    return items.assign(item=np.arange(instance.size, dtype=float), **shared)


def from_grid(grid: pd.DataFrame, before: Instance) -> Instance:
    """The instance in a grid made from ``before``, in which rows may have come and gone."""
    rows = filled_rows(grid)
    names, weights, own = from_item_list(rows)
    cells: list[list[Number]] = [[0] * len(names) for _ in names]
    for column, item in enumerate(rows["item"]):
        for row, cell in enumerate(() if pd.isna(item) else rows[pair_column(int(item))]):
            pair = f"{quoted(names[row])} with {quoted(names[column])}"
            cells[row][column] = typed_number(cell, pair)
    profits = np.array(cells)
    for one, other in np.argwhere((profits != 0) & (profits.T != 0))[:1]:
        if one == other:
            raise InstanceError(f"{quoted(names[one])} is paired with itself. Use its own profit.")
        raise InstanceError(
            f"{quoted(names[one])} with {quoted(names[other])} is filled in twice. Keep one cell, "
            "with the pair's whole profit."
        )
    edited = Instance(
        profits.T + np.diag(own),
        weights,
        before.capacity,
        name=before.name if before.origin == TYPED else f"{before.name}, edited",
        item_names=None if names == [str(item) for item in range(len(names))] else names,
        origin=TYPED,
    )
    edited.left_out = before.left_out
    if edited.fingerprint == before.fingerprint:
        if edited.labels == before.labels:
            return before
        edited.best_known, edited.proven = before.best_known, before.proven
        edited.from_file = before.from_file
    if before.story and rows["item"].tolist() == list(range(before.size)):
        edited.story = before.story._replace(planted=())
    return edited


def blank_instance() -> Instance:
    """Something to type over."""
    return Instance(np.eye(3), [1, 1, 1], 2, name="My instance", item_names="ABC", origin=TYPED)
