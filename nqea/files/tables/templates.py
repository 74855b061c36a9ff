"""Spreadsheets to fill in: the tiny sample, in each layout that can be read."""

from collections.abc import Callable
from functools import cache

from nqea.files.samples import sample
from nqea.files.tables.write import delimited, item_rows, pair_rows, workbook
from nqea.instances.instance import Instance


@cache
def _example() -> Instance:
    """Without the sample's name and optimum, which would be wrong for the user's own numbers."""
    tiny = sample("tiny")
    return Instance(tiny.profits, tiny.weights, tiny.capacity, item_names=tiny.item_names)


TEMPLATES: dict[str, tuple[str, Callable[[], bytes]]] = {
    "items_and_pairs.xlsx": ("Workbook: items and pairs", lambda: workbook(_example(), False)),
    "items_and_matrix.xlsx": ("Workbook: items and matrix", lambda: workbook(_example(), True)),
    "items_and_matrix.csv": (
        "CSV: items and matrix",
        lambda: delimited(item_rows(_example(), True)),
    ),
    "items.csv": ("CSV: items alone", lambda: delimited(item_rows(_example(), False))),
    "pairs.csv": ("CSV: pairs, as a second file", lambda: delimited(pair_rows(_example()))),
}
