"""The capacity and other labelled values that stand around a table."""

import math
import re
from collections.abc import Sequence

from nqea.instances.tables.headers import label_of
from nqea.instances.tables.measures import Limit, currency_in, unit_in, without_unit
from nqea.instances.tables.numbers import Numbers, is_number
from nqea.instances.tables.sheet import Row, Sheet
from nqea.instances.units import Number

_IN_ONE_CELL = re.compile(r"#?\s*([^:=\d]+?)\s*[:= ]\s*([$€£¥₹]?-?\d.*)")


class Facts:
    def __init__(self, numbers: Numbers) -> None:
        self.name = ""
        self.limits: list[Limit] = []
        self.rows_used: set[int] = set()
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
                    self.take(row.text(column), sheet, row, beside[0], _unit_after(row, beside[0]))
                    used |= {column, beside[0]}
            elif (
                (match := _IN_ONE_CELL.fullmatch(row.text(column)[:100]))
                and (fact := label_of(match[1]))
                and fact != "instance"
                and is_number(without_unit(match[2])[0])
                and self._is_marked(match[0])
            ):
                self.take(match[1], sheet, Row(row.number, [""] * column + [match[2]]), column)
                used.add(column)
        return used

    def read_rows(self, sheet: Sheet, rows: Sequence[Row]) -> bool:
        """Read rows outside any table, where a value may also stand under its label."""
        found = False
        for at, row in enumerate(rows):
            used = self.read_row(sheet, row)
            for column in set(row.filled()) - used if at + 1 < len(rows) else ():
                fact = label_of(row.cells[column])
                if fact and is_number(without_unit(rows[at + 1].text(column))[0]):
                    self.take(row.text(column), sheet, rows[at + 1], column)
                    self.rows_used.add(row.number)
                    found = True
            found |= bool(used)
        return found

    def take(self, label: str, sheet: Sheet, row: Row, column: int, unit: str = "") -> None:
        fact = label_of(label)
        self.rows_used.add(row.number)
        if fact == "instance":
            self.name = sheet.name(row, column)
        elif fact == "best_known":
            self.best_known = self._numbers.value(sheet, row, column, "the best-known profit")
        else:
            number, suffix = without_unit(row.text(column))
            row = Row(row.number, [""] * column + [number]) if suffix else row
            value = self._numbers.value(sheet, row, column, "the capacity", math.inf)
            unit = suffix or unit or unit_in(label)
            limit = Limit(value, label, unit, sheet.place(row.number, column), currency_in(number))
            if all(limit[:3] != other[:3] for other in self.limits):
                self.limits.append(limit)

    @staticmethod
    def _is_value(fact: str, text: str) -> bool:
        return fact == "instance" or any(map(str.isdigit, text))

    @staticmethod
    def _is_marked(text: str) -> bool:
        """ "Budget 2025" is a title; "Budget: 2025" and "Capacity 12" are values."""
        return ":" in text or "=" in text or "capacity" in text.casefold()


def _unit_after(row: Row, column: int) -> str:
    """The "kg" of "Capacity | 12 | kg", where the row ends there."""
    text = row.text(column + 1)
    last = len(row.cells) < 100 and row.filled()[-1] == column + 1
    return text if last and len(text) < 10 and not (is_number(text) or label_of(text)) else ""
