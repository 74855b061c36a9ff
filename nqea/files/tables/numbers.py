"""Numbers in cells, with either decimal mark, thousands separators and currency signs."""

import unicodedata

import numpy as np
from numpy.typing import NDArray

from nqea.errors import InstanceError
from nqea.files.formats.draft import ChoiceError
from nqea.files.formats.lines import MARKS, parse_marked, parse_number, quick_row, quoted
from nqea.files.tables.sheet import JOIN, STORED, Row, Sheet, clean
from nqea.instances.units import MAX_TOTAL, Number

CURRENCIES = "$€£¥₹"
BLANKS = {"", "-", "–", "—"}
_GAP, _ZERO = JOIN * 2, f"{JOIN}0{JOIN}"
# A delimiter, and a separator in a number, that need no question together.
_USUAL = {(",", "."), (",", ","), (";", ","), ("", "."), (" ", "."), ("  ", ".")}


class OtherMarkError(InstanceError):
    """A cell is a number only under the other decimal mark."""


class Numbers:
    """Reads cells under one decimal mark, and keeps track of whether the cells bear it out."""

    def __init__(self, mark: str, given: bool) -> None:
        self.mark, self.other = mark, "comma" if mark == "point" else "point"
        self.settled = given
        self._evidence = ""
        self._doubt: tuple[Sheet, int, int, str] | None = None

    def value(
        self, sheet: Sheet, row: Row, column: int, what: str, limit: float = MAX_TOTAL
    ) -> Number:
        cell = row.cells[column] if column < len(row.cells) else ""
        if cell.isascii() and cell.isdigit() and len(cell) < 16:  # the same under either mark
            return int(cell)
        value, other = parse_cell(cell, self.mark), parse_cell(cell, self.other)
        text = quoted(clean(cell))
        if value is None and other is not None:
            problem = f"{text} has a decimal {self.other}, but "
            problem += self._evidence or f"the decimal mark was given as a {self.mark}"
            raise OtherMarkError(sheet.sentence(row.number, column, problem + "."))
        if value is None or value < 0:
            found = f"found {text}" if clean(cell) else "found nothing"
            sheet.fail(row.number, column, f"{found} for {what}; expected a number, 0 or more.")
        if value >= limit:
            sheet.fail(row.number, column, f"{text} is over the limit of {limit:.3g}.")
        if other is None and not self.settled:
            self.settled = True
            self._evidence = f"{text} in {sheet.place(row.number, column)} has a {self.mark}"
        elif other != value and self._doubt is None:
            self._doubt = sheet, row.number, column, clean(cell)
        return value

    def values(self, sheet: Sheet, row: Row, columns: NDArray, own: int) -> NDArray:
        """The cells of a matrix in rising ``columns``. Empty is 0, as is a cross in ``own``."""
        first, last = int(columns[0]), int(columns[-1])
        quick = self.plain_values(JOIN.join(row.cells[first : last + 1]))
        if quick is not None and quick.size == last + 1 - first:
            return quick[columns - first]
        return np.array(
            [
                0
                if (text := row.text(column)) in BLANKS or (column == own and text in "xX×")
                else self.value(sheet, row, column, "a pair's profit")
                for column in columns.tolist()
            ]
        )

    def plain_values(self, cells: str) -> NDArray | None:
        """Joined cells in one step, if each is empty or a number that raises no question."""
        if MARKS[self.other] in cells or (MARKS[self.mark] in cells and not self.settled):
            return None
        before = len(cells) - len(rest := cells.lstrip(JOIN))
        after = len(rest) - len(text := rest.rstrip(JOIN))
        if _GAP in text:
            text = text.replace(_GAP, _ZERO).replace(_GAP, _ZERO)
        if (values := quick_row(text.replace(",", ".") or "0", JOIN)) is None:
            return None
        return np.concatenate([np.zeros(before, np.int8), values, np.zeros(after, np.int8)])

    def notes(self) -> list[str]:
        """Call last. A number such as 1,234 is in doubt if no other cell shows the mark."""
        if self.settled or self._doubt is None:
            return []
        sheet, row, column, text = self._doubt
        used, other = parse_cell(text, self.mark), parse_cell(text, self.other)
        separator = "." if "." in text else ","
        if (sheet.delimiter, separator) not in _USUAL:
            problem = f"{quoted(text)} may be {used} or {other}. Give the decimal mark."
            raise ChoiceError(sheet.sentence(row, column, problem), "decimal")
        if separator == ".":
            return []
        note = f"{quoted(text)} was read as {used}. If it is {other}, give the decimal mark."
        return [sheet.sentence(row, column, note)]


def parse_cell(cell: str, mark: str) -> Number | None:
    if cell.isascii() and cell.isdigit() and len(cell) < 20:
        return int(cell)
    if cell.startswith(STORED):
        return parse_number(cell[1:])
    text = unicodedata.normalize("NFKC", clean(cell).removeprefix("R$").removeprefix("US$"))
    return parse_marked(text.strip(CURRENCIES + " ").replace("−", "-"), mark)


def is_number(cell: str) -> bool:
    return parse_cell(cell, "point") is not None or parse_cell(cell, "comma") is not None
