"""Write an instance as CSV, TSV or a workbook, with each pair's whole profit in one cell."""

import csv
import io
from collections.abc import Iterable, Iterator
from contextlib import closing
from typing import Any

import numpy as np

from nqea.errors import InstanceError
from nqea.files.formats.matrix import upper_rows
from nqea.files.tables.sheet import clean, defused
from nqea.instances.instance import Instance

Cells = list[Any]
_MOST_ROWS = 2**20 - 1
_MOST_MATRIX_ITEMS = 3000  # a larger one could not be read back within the size limit
_LONGEST_NAME = 150


def writable_names(instance: Instance) -> list[str]:
    """The names as a spreadsheet shows them, or numbers if that would leave two alike."""
    names = [clean(label[:_LONGEST_NAME]) for label in instance.labels]
    distinct = len(set(names) - {""}) == instance.size
    return names if distinct else [str(item) for item in range(instance.size)]


def item_rows(instance: Instance, with_matrix: bool) -> Iterator[Cells]:
    names = writable_names(instance)
    if clean(instance.name):
        yield ["Instance", clean(instance.name[:_LONGEST_NAME])]
    yield ["Capacity", instance.capacity]
    if instance.best_known is not None:
        yield ["Best known", instance.best_known]
    yield []
    yield ["name", "weight", "profit", *(names if with_matrix else ())]
    weights = instance.weights.tolist()
    for item, row in enumerate(upper_rows(instance)):
        pairs = [None] * (item + 1) + [v or None for v in row[1:].tolist()] if with_matrix else []
        yield [names[item], weights[item], row[0].item(), *pairs]


def pair_rows(instance: Instance) -> Iterator[Cells]:
    names = writable_names(instance)
    yield ["item 1", "item 2", "profit"]
    for item, row in enumerate(upper_rows(instance)):
        for offset in (np.flatnonzero(row[1:]) + 1).tolist():
            yield [names[item], names[item + offset], row[offset].item()]


def delimited(rows: Iterable[Cells], delimiter: str = ",") -> bytes:
    """UTF-8 with a byte-order mark, without which Excel garbles accents."""
    stream = io.TextIOWrapper(data := io.BytesIO(), "utf-8-sig", newline="")
    writer = csv.writer(stream, delimiter=delimiter, lineterminator="\n")
    for row in rows:
        writer.writerow([_spelled(cell, delimiter) for cell in row])
    stream.flush()
    return data.getvalue()


def check_fits_a_workbook(instance: Instance) -> None:
    if instance.size > _MOST_MATRIX_ITEMS and instance.pair_units().nnz > _MOST_ROWS:
        raise InstanceError(
            f"A workbook holds up to {_MOST_MATRIX_ITEMS:,} items, or up to {_MOST_ROWS:,} pairs. "
            "Choose another format."
        )


def workbook(instance: Instance, with_matrix: bool | None = None) -> bytes:
    """By default, a matrix beside the items where it is dense, and else a sheet of pairs."""
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell

    if with_matrix is None:
        check_fits_a_workbook(instance)
        with_matrix = instance.pair_units().nnz > min(instance.size**2 / 6, _MOST_ROWS)
    book = Workbook(write_only=True)
    tables = {"Items": item_rows(instance, with_matrix)}
    if not with_matrix:
        tables["Pairs"] = pair_rows(instance)
    for title, rows in tables.items():
        with closing(book.create_sheet(title)) as page:  # or a full disk ends in a traceback
            for letter in "AB":
                page.column_dimensions[letter].width = 18
            for row in rows:
                for column, value in enumerate(row):
                    # As text: a name such as =1+1, and a number too long for a spreadsheet.
                    if isinstance(value, str) or (value and _is_long(value)):
                        row[column] = WriteOnlyCell(page, str(value))
                        row[column].data_type = "s"
                page.append(row)
    book.save(data := io.BytesIO())
    return data.getvalue()


def _is_long(number: float) -> bool:
    return number >= 10**15 if isinstance(number, int) else float(f"{number:.16g}") != number


def _spelled(cell: Any, delimiter: str) -> Any:
    if isinstance(cell, str):
        return defused(cell)
    if not isinstance(cell, float):
        return cell
    text = str(cell).removesuffix(".0")
    # Between tabs, nothing says that 1.125 is not a thousand and more.
    return text + "0" if delimiter != "," and text[-4:-3] == "." and "e" not in text else text
