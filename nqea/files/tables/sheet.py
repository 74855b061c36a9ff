"""A sheet of cells, whichever kind of file it came from."""

import re
import unicodedata
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import islice, zip_longest
from typing import NamedTuple, NoReturn

from nqea.errors import InstanceError

STORED = "\x1e"  # starts a cell that a workbook stores as a number, so its point is a decimal point
JOIN = "\x1f"  # between the cells of a row that is kept as one string; never in a cell
MOST_COLUMNS = 2**14  # as in Excel
HEAD_ROWS = 50  # how far down a header is looked for
_MOST_TURNED = 200  # rows; with more, the items are not looked for in columns
_UNPRINTABLE = re.compile(r"[\s\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]+")
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u2060\ufeff"))
# A spreadsheet may pass over blanks and invisible marks before a formula's sign.
_FORMULA = re.compile(r"['\s\x00-\x1f\u200b\u2060\ufeff]*[=+\-@＝＋－＠]")
NOT_USED = "not used"


class Row(NamedTuple):
    number: int
    cells: list[str]

    def text(self, column: int | None) -> str:
        return clean(self.cells[column]) if column is not None and column < len(self.cells) else ""

    def split(self) -> "Row":
        """With every cell on its own."""
        return Row(self.number, JOIN.join(self.cells).split(JOIN))

    def filled(self, most: int | None = None) -> list[int]:
        """The first columns that are not blank."""
        return list(
            islice((at for at, cell in enumerate(self.cells) if cell and clean(cell)), most)
        )


class Area(NamedTuple):
    role: str
    rows: Collection[int]
    columns: Collection[int]


@dataclass(eq=False)
class Sheet:
    title: str  # for messages; empty for the only sheet
    # Those that are not blank, afresh on each call. Given a number, it may leave the cells from
    # that column on joined in one.
    rows: Callable[..., Iterator[Row]]
    delimiter: str = ""  # empty in a workbook
    file: str | None = None  # the name of its file, if the user gave it as one of two
    tab: str = ""  # its name in a workbook
    upright: "Sheet | None" = None  # the sheet whose columns are this one's rows
    turned_rows: int = 0  # how many of them; another table may stand below
    may_turn: bool = True
    comments: Sequence[tuple[str, str]] = ()  # on the cells of its workbook: the cell and the text
    hidden: list[int] = field(default_factory=list)  # the rows that its workbook does not show
    percents: list[tuple[int, int]] = field(default_factory=list)  # cells that it shows so
    areas: list[Area] = field(default_factory=list)  # shared with its turned and cut copies

    @cached_property
    def head(self) -> list[Row]:
        return list(islice(self.rows(), HEAD_ROWS))

    def mark(self, role: str, rows: Collection[int], columns: Collection[int]) -> None:
        """Record what these cells were read as. A cell keeps the first role that it is given."""
        if self.upright:
            rows, columns = {column + 1 for column in columns}, {row - 1 for row in rows}
        if rows and columns:
            self.areas.append(Area(role, rows, columns))

    def role(self, row: int, column: int) -> str:
        return next((a.role for a in self.areas if row in a.rows and column in a.columns), NOT_USED)

    def turned(self) -> "Sheet | None":
        """With its columns as rows, for a table that has a column for each item."""
        if self.upright or not self.may_turn:
            return None
        by_number: dict[int, list[str]] = {}
        cells = labelled = 0
        for row in self.rows():
            numbers = [row.text(column)[:1].isdigit() for column in row.filled(3)]
            if labelled > 1 and row.number - 1 not in by_number and numbers != [False, True, True]:
                break
            labelled += numbers == [False, True, True]
            by_number[row.number], cells = row.cells, cells + len(row.cells)
            if row.number > _MOST_TURNED or cells > 20 * MOST_COLUMNS:
                return None
        grid = [by_number.get(number + 1, []) for number in range(max(by_number, default=0))]
        columns = enumerate(zip_longest(*grid, fillvalue=""), 1)
        turned = [Row(number, list(cells)) for number, cells in columns if "".join(cells).strip()]
        return replace(
            self, rows=lambda _most=-1: iter(turned), upright=self, turned_rows=len(grid)
        )

    def columns(self, block: range, keep: bool) -> "Sheet":
        """With only these columns filled, or only the others. Each cell keeps its place."""

        def rows(_most: int = -1) -> Iterator[Row]:
            cut = (
                Row(number, [cell * ((at in block) == keep) for at, cell in enumerate(cells)])
                for number, cells in self.rows()
            )
            return (row for row in cut if row.filled(1))

        return replace(self, rows=rows)

    def name(self, row: Row, column: int | None) -> str:
        """A cell as a name, without the apostrophe that keeps a CSV's text from being a formula."""
        text = row.text(column)
        return text[1:] if self.delimiter and text[:1] == "'" and _FORMULA.match(text) else text

    def place(self, row: int, column: int | None = None) -> str:
        if self.upright and column is not None:
            return self.upright.place(column + 1, row - 1)
        if self.upright:
            spot = f"column {column_letters(row - 1)}"
        elif column is None:
            spot = f"{'line' if self.delimiter else 'row'} {row}"
        else:
            spot = f"cell {column_letters(column)}{row}" + f" (line {row})" * bool(self.delimiter)
        return f"{self.title}, {spot}" if self.title else spot

    def fail(self, row: int, column: int | None, problem: str) -> NoReturn:
        raise InstanceError(self.sentence(row, column, problem))

    def sentence(self, row: int, column: int | None, problem: str) -> str:
        place = self.place(max(row, 1), column)  # a missing header stands in row 0
        return f"{place[0].upper()}{place[1:]}: {problem}"


def clean(cell: str) -> str:
    """Text as it looks: accents composed, and one space for any run of blanks."""
    if cell.isascii() and (cell.isalnum() or not cell):
        return cell
    return _UNPRINTABLE.sub(" ", unicodedata.normalize("NFC", cell.translate(_INVISIBLE))).strip()


def defused(text: str) -> str:
    """Text for a CSV cell, which a spreadsheet must not run as a formula."""
    return f"'{text}" if _FORMULA.match(text) else text


def column_letters(column: int) -> str:
    rest, last = divmod(column, 26)
    return (column_letters(rest - 1) if rest else "") + chr(ord("A") + last)
