"""Pair profits in a table of their own: a list of pairs, or a matrix with names on two sides."""

from array import array
from collections.abc import Iterator
from itertools import chain, islice

import numpy as np
from scipy import sparse

from nqea.errors import InstanceError
from nqea.instances.formats.lines import quoted
from nqea.instances.formats.matrix import MatrixRows, first_repeat, scattered
from nqea.instances.tables.facts import Facts
from nqea.instances.tables.headers import (
    PAIRS_TITLE,
    TOTAL,
    Names,
    item_columns,
    pair_columns,
    words,
)
from nqea.instances.tables.numbers import BLANKS, Numbers, is_number
from nqea.instances.tables.sheet import HEAD_ROWS, Row, Sheet
from nqea.instances.units import Number


def holds_pairs(sheet: Sheet, names: Names | None) -> bool:
    """Whether a workbook's further sheet is meant as pairs, and not as notes or other items."""
    head = sheet.head
    if any(len(item_columns(row) or ()) == 3 for row in head):
        return False
    if PAIRS_TITLE.search(sheet.title) or any(_is_list_header(row) for row in head):
        return True
    return names is not None and any(
        sum(not is_number(name) and names.find(name) is not None for name in _names(sheet, row)) > 1
        for row in head
    )


class PairReader:
    def __init__(self, sheet: Sheet, names: Names, numbers: Numbers, facts: Facts) -> None:
        self.sheet, self.names, self.numbers, self.facts = sheet, names, numbers, facts
        self.size = len(names.names)

    def read(self, rows: Iterator[Row]) -> sparse.csr_array:
        row = Row(1, [])
        for row in islice(rows, HEAD_ROWS):
            filled = row.filled()
            known = [c for c in filled if self.names.find(self.sheet.name(row, c)) is not None]
            numeric = [c for c in filled if is_number(row.cells[c])]
            two_names_first = len(filled) == 3 and known == filled[:2]
            if len(known) >= max(2, len(filled) / 2) and known[0] > 0 and not two_names_first:
                return self._matrix(row, rows)
            if len(filled) == 3 and known and filled[2] in numeric:  # a list without a header
                return self._list(chain([row], rows), (filled[0], filled[1], filled[2]), row)
            if columns := pair_columns(row):
                return self._list(rows, columns, row)
            is_data = numeric and (known or len(filled) > 2)
            if not self.facts.read_row(self.sheet, row) and is_data:
                break
        problem = (
            "expected a list of pairs under the header 'item 1, item 2, profit', or a matrix "
            "with the items' names along its top and side."
        )
        raise InstanceError(self.sheet.sentence(row.number, None, problem))

    def _item(self, row: Row, column: int) -> int:
        name = self.sheet.name(row, column)
        if (item := self.names.find(name)) is None:
            self.sheet.fail(row.number, column, self.names.unknown(name))
        return item

    def _is_aside(self, row: Row, column: int) -> bool:
        """A row of totals or units, a comment or a labelled value, where a name was expected."""
        if self.names.find(self.sheet.name(row, column)) is not None:
            return False
        filled = row.filled()
        first = row.text(filled[0]) if filled else "#"
        if self.names.find(first) is None and TOTAL.fullmatch(words(first)):
            return True
        if len(filled) < 2 and not row.text(column) and not any(map(str.isdigit, first)):
            return self.names.find(first) is None
        is_comment = first.startswith("#") and len(filled) < 2
        return is_comment or bool(self.facts.read_row(self.sheet, row))

    def _list(
        self, rows: Iterator[Row], columns: tuple[int, int, int], header: Row
    ) -> sparse.csr_array:
        one, other, profit = columns
        width, last = len(header.cells), max(columns)
        firsts, seconds, lines = array("i"), array("i"), array("i")
        values: list[Number] = []
        items: dict[str, int] = {}
        amounts: dict[str, Number] = {}
        for row in rows:
            cells = row.cells
            if len(cells) <= last or cells[one] not in items or cells[other] not in items:
                if self._is_aside(row, one):
                    continue
                found = self._item(row, one), self._item(row, other)
                if len(cells) <= last and self.sheet.delimiter:
                    self._ragged(row, width)
                cells = cells + [""] * (last + 1 - len(cells))
                items[cells[one]], items[cells[other]] = found
            if len(cells) > width and self.sheet.delimiter and any(map(str.strip, cells[width:])):
                self._ragged(row, width)
            if (value := amounts.get(cells[profit])) is None:
                blank = row.text(profit) in BLANKS
                value = 0 if blank else self.numbers.value(self.sheet, row, profit, "the profit")
                if len(amounts) < 100_000:
                    amounts[cells[profit]] = value
            firsts.append(items[cells[one]])
            seconds.append(items[cells[other]])
            lines.append(row.number)
            values.append(value)
            if len(values) > self.size**2:  # so a pair has come again
                break

        first, second = np.array(firsts, np.int32), np.array(seconds, np.int32)
        matrix = sparse.csr_array((np.array(values), (first, second)), shape=(self.size,) * 2)
        repeat = first_repeat(first, second, self.size)
        if repeat is None and (matrix != matrix.T).nnz:  # a symmetric list is a matrix, unrolled
            repeat = first_repeat(np.minimum(first, second), np.maximum(first, second), self.size)
        if repeat is not None:
            who = " and ".join(quoted(self.names.names[end[repeat[1]]]) for end in (first, second))
            earlier = self.sheet.place(lines[repeat[0]])
            problem = f"{who} are also paired in {earlier}; expected each pair once."
            self.sheet.fail(lines[repeat[1]], None, problem)
        return matrix

    def _matrix(self, header: Row, rows: Iterator[Row]) -> sparse.csr_array:
        filled = header.filled()
        unknown = self.names.find(self.sheet.name(header, filled[0])) is None
        side = filled[0] if unknown else filled[0] - 1
        own: dict[int, int] = {}
        for column in filled:
            name = self.sheet.name(header, column)
            if column == side or (self.names.find(name) is None and TOTAL.fullmatch(words(name))):
                continue
            if own.setdefault(self._item(header, column), column) != column:
                self.sheet.fail(header.number, column, f"{quoted(name)} heads two columns.")
        columns, items = np.array(list(own.values())), np.array(list(own))

        order: dict[int, int] = {}
        matrix = MatrixRows()
        for row in rows:
            if self._is_aside(row, side):
                continue
            if (item := self._item(row, side)) in order:
                self.sheet.fail(row.number, side, f"{quoted(row.text(side))} heads two rows.")
            short = len(row.cells) <= columns[-1] and len(row.cells) - own.get(item, -2) not in (
                0,
                1,
            )
            if self.sheet.delimiter and (short or "".join(row.cells[len(header.cells) :]).strip()):
                self._ragged(row, len(header.cells))
            order[item] = len(order)
            values = self.numbers.values(self.sheet, row, columns, own.get(item, -1))
            matrix.add(scattered(values, items, self.size))
        if missing := [item for item in own if item not in order]:
            name = quoted(self.names.names[missing[0]])
            self.sheet.fail(header.number, own[missing[0]], f"{name} has a column but no row.")
        for item in range(self.size):
            if item not in order:
                order[item] = len(order)
                matrix.add(np.zeros(0, np.int16))
        return matrix.matrix()[[order[item] for item in range(self.size)]]

    def _ragged(self, row: Row, width: int) -> None:
        self.sheet.fail(row.number, None, f"found {len(row.cells)} cells; expected {width}.")


def _is_list_header(row: Row) -> bool:
    return (
        len(row.filled()) == 3
        and pair_columns(row) is not None
        and "item" in words(row.text(row.filled()[0]))
    )


def _names(sheet: Sheet, row: Row) -> list[str]:
    return [sheet.name(row, column) for column in row.filled()]
