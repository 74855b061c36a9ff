"""The cells that a user points at, such as B2:B9, whatever the sheet's layout. No Streamlit."""

import re

import numpy as np
from numpy.typing import NDArray
from openpyxl.utils import column_index_from_string

from nqea.errors import InstanceError
from nqea.files.formats.lines import quoted
from nqea.files.tables.measures import without_unit
from nqea.files.tables.numbers import BLANKS, parse_cell
from nqea.files.tables.sheet import Area, Row, Sheet

_RANGE = re.compile(r"([A-Z]{1,3})([1-9][0-9]{0,6})(?:[:-]([A-Z]{1,3})([1-9][0-9]{0,6}))?")
_MOST_CELLS = 100_000
_NUMBERS = ("weight", "profit", "number")


def rows_in(
    sheet: Sheet, ranges: dict[str, str], decimal: str | None
) -> tuple[list[list[str]], list[Area]]:
    """The ranges side by side, and where they are. A matrix gives a row for each of its cells."""
    areas = {column: _areas(column, text) for column, text in ranges.items()}
    mark = decimal or ("comma" if sheet.delimiter == ";" else "point")
    cells = [_cells(sheet, each, mark * (column in _NUMBERS)) for column, each in areas.items()]
    sizes = [each.size for each in cells]
    if len(set(sizes) - {1}) < 2:
        cells = [each.ravel() for each in cells]
    elif {cells[0].shape, cells[1].shape} != {cells[-1][:, :1].shape, cells[-1][:1].shape}:
        raise InstanceError(
            f"The ranges have {sizes[0]:,}, {sizes[1]:,} and {sizes[2]:,} cells; expected as many "
            "in each, or a matrix with the names down its side and along its top."
        )
    rows = np.stack(np.broadcast_arrays(*cells), -1).reshape(-1, len(cells)).tolist()
    return rows, [area for each in areas.values() for area in each]


def _areas(role: str, text: str) -> list[Area]:
    areas = []
    for part in "".join(text.upper().replace("$", "").split()).replace(";", ",").split(","):
        if found := _RANGE.fullmatch(part):
            top, bottom = sorted([int(found[2]), int(found[4] or found[2])])
            left, right = sorted(map(column_index_from_string, [found[1], found[3] or found[1]]))
            areas.append(Area(role, range(top, bottom + 1), range(left - 1, right)))
        elif text.strip():
            raise InstanceError(f"{quoted(text)} is no range; expected B2:B9, or B2:B9, F2:F5.")
    if sum(len(area.rows) * len(area.columns) for area in areas) > _MOST_CELLS:
        raise InstanceError(f"{quoted(text)} has more than {_MOST_CELLS:,} cells.")
    return areas


def _cells(sheet: Sheet, areas: list[Area], mark: str) -> NDArray:
    """With a decimal ``mark``, numbers are spelled plainly, and without a unit that all share."""
    found = {
        (row.number, column): cell  # not the whole row, as the sheet may be very wide
        for row in sheet.rows(max((max(area.columns) + 1 for area in areas), default=0))
        for area in areas
        if row.number in area.rows
        for column, cell in zip(area.columns, row.cells[min(area.columns) :], strict=False)
    }
    cells = [found.get((r, c), "") for area in areas for r in area.rows for c in area.columns]
    texts = [sheet.name(Row(0, [cell]), 0) for cell in cells]
    one_unit = len({without_unit(text)[1] for text in texts if text not in BLANKS}) == 1
    for at, cell in enumerate(cells if mark else ()):
        bare, unit = without_unit(texts[at]) if one_unit else (texts[at], "")
        if (number := parse_cell(bare if unit else cell, mark)) is not None:
            bare = str(number).removesuffix(".0")
        texts[at] = "" if bare in BLANKS else bare
    width = len(areas[0].columns) if len(areas) == 1 else 1
    return np.array(texts or [""], object).reshape(-1, width)
