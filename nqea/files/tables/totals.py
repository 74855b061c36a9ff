"""Rows that sum up the items, and are none themselves."""

import math
from statistics import fmean, median

from nqea.files.formats.lines import quoted
from nqea.files.tables.headers import TOTAL, label_of, words
from nqea.files.tables.numbers import parse_cell
from nqea.files.tables.sheet import Row
from nqea.files.tables.vocabulary import is_extreme

_MEANS = ("average", "avg", "mean", "median")
YES = ("1", "1.0", "x", "y", "yes", "true", "ja", "oui", "sí", "sim", "да")
NO = ("0", "0.0", "n", "no", "false", "none", "n/a", "nein", "non", "não", "нет")


def ends_in_totals(rows: list[Row], columns: dict[str, int], mark: str) -> bool:
    """Whether the last row is called a total or a mean, and holds it. A total needs no name."""
    last = rows[-1]
    if (label := words(_labels(last, columns)[0])) in _MEANS:
        items = [row for row in rows if not any(map(_sums_up, _labels(row, columns)))]
        return len(items) > 2 and _is_mean([*items, last], columns, mark, label)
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


def doubtful_rows(
    rows: list[Row], header: Row, columns: dict[str, int], mark: str
) -> dict[int, str]:
    """The rows that may be totals of some kind, by number, with what to call them."""
    doubtful = [row for row in rows if any(map(_sums_up, _labels(row, columns)))]
    while len(rows) > 2 and (rows[-1] in doubtful or _may_sum_up(rows, header, columns, mark)):
        doubtful.append(rows[-1])
        rows = rows[:-1]
    doubtful += _subtotals(rows, columns, mark) or _subtotals(rows[::-1], columns, mark)
    labels = {row.number: row.text(columns.get("name", 0)) for row in sorted(doubtful)}
    named = "name" in columns
    return {
        number: quoted(text) if text and named else "this row" for number, text in labels.items()
    }


def _is_total(said: str) -> bool:
    return bool(TOTAL.fullmatch(said.removeprefix("sub").lstrip()))


def _sums_up(label: str) -> bool:
    said = words(label) or words(label.strip("()[]"))
    return _is_total(said) or said in (*_MEANS, "objective")


def _may_sum_up(rows: list[Row], header: Row, columns: dict[str, int], mark: str) -> bool:
    *items, last = rows
    label = last.text(columns.get("name", 0))
    if any(map(_is_total, words(label).split())) or label_of(label):
        return True
    if len(items) > 2 and (_adds_up(rows, columns, mark) or _is_mean(rows, columns, mark)):
        return True
    if (
        is_extreme(label)
        and " " not in words(label)
        and all(values[-1] in values[:-1] for values in _values(rows, columns, mark))
    ):
        return True
    # Beside a column that marks the chosen items, a sheet adds up only those.
    names = {row.text(columns.get("name")) for row in rows}
    for column in set(range(len(items[0].cells))) - set(columns.values()):
        head = header.text(column)
        if head and head not in names and not head[-1].isdigit():  # so no part of a matrix
            chosen = [row for row in items if row.text(column).casefold() in YES]
            unmarked = last.text(column).casefold() not in (*YES, *NO)
            if unmarked and _adds_up([*chosen, last], columns, mark):
                return True
    return False


def _adds_up(rows: list[Row], columns: dict[str, int], mark: str) -> bool:
    sums = _sums(rows, columns, mark)
    return len(sums) == 2 and all(total and math.isclose(added, total) for added, total in sums)


def _is_mean(rows: list[Row], columns: dict[str, int], mark: str, kind: str = "mean") -> bool:
    """Whether the last row is the mean of the others, to one decimal or more, and repeats none."""
    if len(both := _values(rows, columns, mark)) < 2:
        return False
    *items, last = zip(*both, strict=True)
    means = [(median if kind == "median" else fmean)([n or 0 for n in each[:-1]]) for each in both]
    return last not in items and all(
        value
        and math.isclose(value, mean, rel_tol=0.02)
        and any(math.isclose(value, round(mean, digits)) for digits in range(1, 10))
        for value, mean in zip(last, means, strict=True)
    )


def _subtotals(rows: list[Row], columns: dict[str, int], mark: str) -> list[Row]:
    """Where all the rows fall into groups that each end in their sum: those last rows."""
    if len(values := _values(rows, columns, mark)) < 2:
        return []
    ends, count, added = [], 0, [0.0, 0.0]
    for row, *own in zip(rows, *values, strict=True):
        pairs = list(zip(added, own, strict=True))
        if count > 1 and all(value and math.isclose(total, value) for total, value in pairs):
            ends.append(row)
            count, added = 0, [0.0, 0.0]
        else:
            count, added = count + 1, [total + (value or 0) for total, value in pairs]
    if count == 1 and len(ends) > 1 and _adds_up([*ends, rows[-1]], columns, mark):
        return [*ends, rows[-1]]  # a grand total
    return ends if count == 0 and len(rows) > 3 else []


def _labels(row: Row, columns: dict[str, int]) -> list[str]:
    """The first cell that is not empty, and the name."""
    name = columns.get("name", 0)
    return [cell[:100] for cell in (next(filter(None, row.cells), ""), *row.cells[name : name + 1])]


def _sums(rows: list[Row], columns: dict[str, int], mark: str) -> list[tuple[float, float | None]]:
    """For the weights and the profits: the sum of all rows but the last, and the last row's."""
    return [(sum(filter(None, each[:-1])), each[-1]) for each in _values(rows, columns, mark)]


def _values(rows: list[Row], columns: dict[str, int], mark: str) -> list[list[float | None]]:
    """The weights and the profits, of those that the table has."""
    return [
        [parse_cell(row.cells[column], mark) if column < len(row.cells) else None for row in rows]
        for column in (columns[role] for role in ("weight", "profit") if role in columns)
    ]
