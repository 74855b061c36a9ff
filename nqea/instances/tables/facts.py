"""The capacity and other labelled values that stand around a table."""

import math
import re
from collections.abc import Sequence

from nqea.instances.tables.headers import label_of
from nqea.instances.tables.numbers import Numbers, is_number
from nqea.instances.tables.sheet import Row, Sheet
from nqea.instances.units import Number

_IN_ONE_CELL = re.compile(r"#?\s*([^:=\d]+?)\s*[:= ]\s*(-?\d.*?)( ?[^\W\d]+)?")


class Facts:
    def __init__(self, numbers: Numbers) -> None:
        self.name = ""
        self.capacities: list[Number] = []
        self.best_known: Number | None = None
        self._numbers = numbers

    def read_row(self, sheet: Sheet, row: Row, columns: Sequence[int] | None = None) -> set[int]:
        """Take "Capacity | 12" or "Capacity: 12" from these columns, and return those it used."""
        filled = row.filled() if columns is None else [c for c in columns if row.text(c)]
        used: set[int] = set()
        for at, column in enumerate(filled):
            if column in used:
                continue
            if fact := label_of(row.cells[column]):
                beside = filled[at + 1 : at + 2] or (filled[:1] if len(filled) == 2 else [])
                if beside and self._is_value(fact, row.text(beside[0])):
                    self.take(fact, sheet, row, beside[0])
                    used |= {column, beside[0]}
            elif (
                (match := _IN_ONE_CELL.fullmatch(row.text(column)[:100]))
                and (fact := label_of(match[1]))
                and fact != "instance"
                and is_number(match[2])
                and self._is_marked(match[0])
            ):
                self.take(fact, sheet, Row(row.number, [""] * column + [match[2]]), column)
                used.add(column)
        return used

    def read_rows(self, sheet: Sheet, rows: Sequence[Row]) -> bool:
        """Read rows outside any table, where a value may also stand under its label."""
        found = False
        for at, row in enumerate(rows):
            used = self.read_row(sheet, row)
            for column in set(row.filled()) - used if at + 1 < len(rows) else ():
                fact = label_of(row.cells[column])
                if fact and is_number(rows[at + 1].text(column)):
                    self.take(fact, sheet, rows[at + 1], column)
                    found = True
            found |= bool(used)
        return found

    def take(self, fact: str, sheet: Sheet, row: Row, column: int) -> None:
        if fact == "instance":
            self.name = sheet.name(row, column)
        elif fact == "best_known":
            self.best_known = self._numbers.value(sheet, row, column, "the best-known profit")
        else:
            value = self._numbers.value(sheet, row, column, "the capacity", math.inf)
            if value not in self.capacities:
                self.capacities.append(value)

    @staticmethod
    def _is_value(fact: str, text: str) -> bool:
        return fact == "instance" or any(map(str.isdigit, text))

    @staticmethod
    def _is_marked(text: str) -> bool:
        """ "Budget 2025" is a title; "Budget: 2025" and "Capacity 12" are values."""
        return ":" in text or "=" in text or "capacity" in text.casefold()
