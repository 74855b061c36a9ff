"""CSV and TSV text as a sheet."""

import csv
import re
from collections.abc import Iterator
from functools import partial

from nqea.errors import InstanceError
from nqea.instances.limits import MAX_ITEMS
from nqea.instances.tables.headers import item_columns
from nqea.instances.tables.sheet import STORED, Row, Sheet

_DELIMITERS = "\t;|,"  # the comma last, as it may be a decimal mark among any of the others
_DECLARED = re.compile(r'"?sep=(.)"?\n', re.IGNORECASE)
_LONGEST_LINE = 200 * MAX_ITEMS
_MOST_LINES = MAX_ITEMS**2 // 2 + 3 * MAX_ITEMS


def sheet_of(text: str, title: str = "") -> Sheet:
    if len(text) > _MOST_LINES and text.count("\n") > _MOST_LINES:
        raise InstanceError(f"The file has more lines than {MAX_ITEMS:,} items can need.")
    text = text.replace("\0", "").replace(STORED, " ").replace("\x1f", " ")
    declared = _DECLARED.match(text)
    if declared and declared[1] in _DELIMITERS:
        return Sheet(title, partial(_rows, text, declared[1]), declared[1])
    return max((Sheet(title, partial(_rows, text, mark), mark) for mark in _DELIMITERS), key=_fit)


def _fit(sheet: Sheet) -> tuple[int, int]:
    """How well a delimiter suits: by the header that it finds, then by the rows that it splits."""
    try:
        head = sheet.head()
    except InstanceError:
        return -1, 0
    known = max((len(item_columns(row) or ()) for row in head if len(row.cells) > 1), default=0)
    return known, sum(len(row.cells) > 1 for row in head)


def _rows(text: str, delimiter: str) -> Iterator[Row]:
    reader = csv.reader(_lines(text), delimiter=delimiter, skipinitialspace=True)
    number = 1
    try:
        for cells in reader:
            if any(map(str.strip, cells)):
                yield Row(number, cells)
            number = reader.line_num + 1
    except csv.Error as error:
        raise InstanceError(f"Line {number}: a cell is too long. Is a quote left open?") from error


def _lines(text: str) -> Iterator[str]:
    start = 0
    while start < len(text):
        end = text.find("\n", start) + 1 or len(text)
        if end - start > _LONGEST_LINE:
            number = text.count("\n", 0, start) + 1
            raise InstanceError(f"Line {number} is longer than {MAX_ITEMS:,} items can need.")
        yield text[start:end]
        start = end
