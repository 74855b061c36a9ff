"""Rows that sum up the items, and are none themselves."""

import math
import re

from nqea.instances.formats.lines import quoted
from nqea.instances.tables.headers import TOTAL, label_of, words
from nqea.instances.tables.numbers import parse_cell
from nqea.instances.tables.sheet import Row

_SUMMARY = re.compile(rf"{TOTAL.pattern}|sub ?totals?|average|mean|median|objective")
_WITH_TOTAL = re.compile(r"\b(sub)?(totals?|totale|sum|summe|somme|suma|gesamt)\b")


def ends_in_totals(rows: list[Row], columns: dict[str, int], mark: str) -> bool:
    """Whether the last row is called a total, or has no name, and holds the sums of the others."""
    last = rows[-1]
    titled = any(TOTAL.fullmatch(words(text)) for text in _labels(last, columns))
    unnamed = "name" in columns and not last.text(columns["name"])
    return (
        len(rows) > 1
        and (titled or (unnamed and bool(last.text(columns.get("weight")))))
        and all(
            total is None or math.isclose(added, total, rel_tol=1e-3)
            for added, total in _sums(rows, columns, mark)
        )
    )


def doubtful_rows(rows: list[Row], columns: dict[str, int], mark: str) -> dict[int, str]:
    """The rows that may be totals of some kind, by number, with what to call them."""
    doubtful = [
        row for row in rows if any(_SUMMARY.fullmatch(words(t)) for t in _labels(row, columns))
    ]
    while len(rows) > 2 and (rows[-1] in doubtful or _may_sum_up(rows, columns, mark)):
        doubtful.append(rows[-1])
        rows = rows[:-1]
    labels = {row.number: row.text(columns.get("name", 0)) for row in sorted(doubtful)}
    named = "name" in columns
    return {
        number: quoted(text) if text and named else "this row" for number, text in labels.items()
    }


def _may_sum_up(rows: list[Row], columns: dict[str, int], mark: str) -> bool:
    *items, last = rows
    label = last.text(columns.get("name", 0))
    if _WITH_TOTAL.search(words(label)) or label_of(label):
        return True
    sums = _sums(rows, columns, mark)
    if len(items) > 2 and len(sums) == 2 and all(t and math.isclose(a, t) for a, t in sums):
        return True
    # Beside a column that marks the chosen items with 0 and 1, a sheet adds up only those.
    for column in set(range(len(items[0].cells))) - set(columns.values()):
        if last.text(column) not in ("0", "1") and all(r.text(column) in ("0", "1") for r in items):
            return True
    return False


def _labels(row: Row, columns: dict[str, int]) -> set[str]:
    first = next((cell for cell in row.cells if cell.strip()), "")
    return {first, row.text(columns.get("name"))}


def _sums(rows: list[Row], columns: dict[str, int], mark: str) -> list[tuple[float, float | None]]:
    """For the weights and the profits: the sum of all rows but the last, and the last row's."""
    sums = []
    for column in (columns[role] for role in ("weight", "profit") if role in columns):
        cells = (row.cells[column] if column < len(row.cells) else "" for row in rows)
        *values, total = (parse_cell(cell, mark) for cell in cells)
        sums.append((sum(filter(None, values)), total))
    return sums
