"""The capacity and other labelled values around a table, and the cells there that are neither."""

import math
import re
from collections.abc import Iterator, Sequence
from itertools import count, product, takewhile

from nqea.errors import InstanceError
from nqea.files.formats.lines import listed, quoted
from nqea.files.tables.headers import label_of
from nqea.files.tables.measures import Limit, currency_in, number_in, unit_in, without_unit
from nqea.files.tables.numbers import Numbers, OtherMarkError
from nqea.files.tables.sheet import Row, Sheet
from nqea.instances.units import Number

_IN_ONE_CELL = re.compile(r"#?\s*([^:=\d]+?)\s*[:= ]\s*([$€£¥₹]?-?\d.*)")
_TAKEN = ("key", "pair", "heading")  # by a table of pairs


class Facts:
    def __init__(self, numbers: Numbers, sheet: Sheet) -> None:
        self.name = ""
        self.limits: list[Limit] = []
        self.best_known: Number | None = None
        self.unclear = ""  # why the capacity cannot be taken as it stands
        self.sheet = sheet.upright or sheet  # that of the items
        self.sheets = {sheet, self.sheet}  # those of which something is used
        self._numbers = numbers
        self._rows: dict[tuple[Sheet, int], Row] = {}  # with the cells that were used left blank
        self._near: set[tuple[Sheet, int]] = set()  # rows in whose block any number is suspect

    def read_rows(self, sheet: Sheet, rows: Sequence[Row], suspect: bool = False) -> None:
        """Read rows outside any table, where a value stands beside its label or under it."""
        rows = [Row(row.number, row.cells[:]) for row in rows[: max(1000 - len(self._rows), 9)]]
        for row, below in zip(rows, [*rows[1:], Row(0, [])], strict=False):
            self._rows[sheet, row.number] = row
            self._near |= {(sheet, row.number)} if suspect else set()
            for label, column in list(_labelled(row)):
                self._take_from(label, sheet, row, column)
            for column in row.filled():
                if label_of(row.cells[column]) and number_in(below.text(column)) is not None:
                    self.take(row.text(column), sheet, below, column)
                    sheet.mark("heading", [row.number], [column])
                    row.cells[column] = below.cells[column] = ""

    @staticmethod
    def is_fact(row: Row) -> bool:
        return any(_labelled(row))

    def rest(self) -> Iterator[tuple[Sheet, Row, Row, bool]]:
        """Each row with unused cells, the row above it, and whether it is in a capacity's block."""
        near = set()
        for (sheet, start), step in product(self._near, (-1, 1)):
            block = takewhile(self._rows.__contains__, ((sheet, n) for n in count(start, step)))
            near |= set(block)
        for (sheet, number), row in self._rows.items():
            if any(sheet.role(number, column) not in _TAKEN for column in row.filled(1)):
                above = self._rows.get((sheet, number - 1), Row(0, []))
                yield sheet, row, above, (sheet, number) in near

    def _take_from(self, label: int, sheet: Sheet, row: Row, column: int) -> None:
        text, cells, unit = row.text(label), row.cells, _unit_after(row, column)
        if label == column and (match := _IN_ONE_CELL.fullmatch(text[:100])):
            text, cells[column] = match.groups()
        self.take(text, sheet, row, column, unit)
        after = [at for at in row.filled() if at > max(label, column)]
        more = list(takewhile(lambda at: re.match(r"\d|[<≤]", row.text(at)), after))
        # Numbers that touch the capacity may be its digits. Those farther off are asked about.
        digits = [at for step, at in enumerate(more, 1) if at == column + step]
        if more and label_of(text) == "capacity":
            texts = [row.text(at) for at in (column, *more)]
            found = quoted(" ".join(texts)) if digits else listed(texts)
            problem = (
                f"the capacity's line has several numbers, {found}. If "
                f"{'they are one number, or ' * bool(digits)}only one is the limit on the weights, "
                "give the capacity. Several limits are another problem."
            )
            self.unclear = sheet.sentence(row.number, more[0], problem)
        sheet.mark("heading", [row.number], [label, *after[: bool(unit)]])
        for at in (label, column, *digits, *after[: bool(unit)]):
            cells[at] = ""

    def take(self, label: str, sheet: Sheet, row: Row, column: int, unit: str = "") -> None:
        fact = label_of(label)
        self.sheets.add(sheet)
        sheet.mark(
            "heading" if fact in ("instance", "best_known") else "capacity", [row.number], [column]
        )
        if fact == "instance":
            self.name = sheet.name(row, column)
        elif fact == "best_known":
            self.best_known = self._numbers.value(sheet, row, column, "the best-known profit")
        else:
            number, suffix = without_unit(row.text(column))
            row = Row(row.number, [""] * column + [number]) if suffix else row
            try:
                value = self._numbers.value(sheet, row, column, "the capacity", math.inf)
            except OtherMarkError:
                raise
            except InstanceError as error:  # a capacity that is given puts it right
                value, self.unclear = 0, f"{error} Or give the capacity."
            unit = suffix or unit or unit_in(label)
            limit = Limit(value, label, unit, sheet.place(row.number, column), currency_in(number))
            self._near.add((sheet, row.number))
            if all(limit[:3] != other[:3] for other in self.limits):
                self.limits.append(limit)


def _labelled(row: Row) -> Iterator[tuple[int, int]]:
    """The columns of the label and the value in each "Capacity | 12" or "Capacity: 12"."""
    filled, taken = row.filled(), -1
    for at, column in enumerate(filled):
        if column == taken:
            continue
        if fact := label_of(row.cells[column]):
            beside = filled[at + 1 : at + 2] or (filled[:1] if len(filled) == 2 else [])
            if beside and (fact == "instance" or any(map(str.isdigit, row.text(beside[0])))):
                yield column, (taken := beside[0])
        elif (
            (match := _IN_ONE_CELL.fullmatch(row.text(column)[:100]))
            and label_of(match[1]) not in (None, "instance")
            and number_in(match[2]) is not None
            # "Budget 2025" is a title; "Budget: 2025" and "Capacity 12" are values.
            and re.search("(?i)[:=]|capacity", match[0])
        ):
            yield column, column


def _unit_after(row: Row, column: int) -> str:
    """The "kg" of "Capacity | 12 | kg", where the row ends there."""
    text = row.text(column + 1)
    last = len(row.cells) < 100 and row.filled()[-1] == column + 1
    return text if last and len(text) < 10 and not (re.match(r"\d", text) or label_of(text)) else ""
