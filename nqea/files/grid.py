"""A small instance as one editable grid, and back."""

import numpy as np
import pandas as pd

from nqea.errors import InstanceError
from nqea.files.formats.lines import quoted
from nqea.files.tables.sheet import clean
from nqea.instances.instance import Instance
from nqea.instances.units import array_from_units

MAX_GRID_ITEMS = 50
TYPED = "Typed in the grid"


def pair_column(item: int) -> str:
    return f"with {item}"


def to_grid(instance: Instance) -> pd.DataFrame:
    """A row an item, with its pair profits below the diagonal. ``item`` names its column."""
    pairs = array_from_units(instance.pair_units().toarray(), instance.profit_decimals)
    own = {
        "item": np.arange(instance.size, dtype=float),
        "name": instance.labels,
        "weight": instance.weights.astype(float),
        "profit": instance.item_profits.astype(float),
    }
    shared = {pair_column(item): np.where(row, row, np.nan) for item, row in enumerate(pairs)}
    return pd.DataFrame(own | shared)


def from_grid(grid: pd.DataFrame, before: Instance) -> Instance:
    """The instance in a grid made from ``before``, in which rows may have come and gone."""
    rows = grid.dropna(how="all", subset=grid.columns.drop("item")).reset_index(drop=True)
    names = ["" if pd.isna(name) else clean(str(name)) for name in rows["name"]]
    for row, (name, weight) in enumerate(zip(names, rows["weight"], strict=True), 1):
        if not name:
            raise InstanceError(f"Row {row} has no name.")
        if pd.isna(weight):
            raise InstanceError(f"{quoted(name)} has no weight.")
    profits = np.zeros((len(rows), len(rows)))
    for column, item in enumerate(rows["item"]):
        if not pd.isna(item):
            profits[:, column] = rows[pair_column(int(item))].astype(float).fillna(0)
    for one, other in np.argwhere((profits != 0) & (profits.T != 0))[:1]:
        if one == other:
            raise InstanceError(f"{quoted(names[one])} is paired with itself. Use its own profit.")
        raise InstanceError(
            f"{quoted(names[one])} with {quoted(names[other])} is filled in twice. Keep one cell, "
            "with the pair's whole profit."
        )
    edited = Instance(
        profits.T + np.diag(rows["profit"].astype(float).fillna(0)),
        rows["weight"].to_numpy(float),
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
